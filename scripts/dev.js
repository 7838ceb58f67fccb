import { buildCommand } from "./build.js";

await buildCommand();

/** @type {typeof import("../cli/main")} */
const { main } = await import(new URL("../dist/main.js", import.meta.url).href);
await main(["start", ...process.argv.slice(2)], { dev: true });
