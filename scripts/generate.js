import { prepareSource } from "./build.js";

await prepareSource();
