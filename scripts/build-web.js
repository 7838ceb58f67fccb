import { buildWeb } from "./build.js";

await buildWeb();
