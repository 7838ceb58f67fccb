import { buildCommand, buildWeb } from "./build.js";
import { run } from "./run.js";

await buildCommand();
await buildWeb();
await run(process.execPath, ["--import", "tsx", "bench/main.ts", ...process.argv.slice(2)], { show: true });
