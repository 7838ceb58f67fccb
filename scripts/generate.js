import { runTool } from "./run.js";

// Generating needs no schema engine, but Prisma downloads one unless it is given some executable.
await runTool("prisma/build/index.js", ["generate", "--no-hints"], { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath });
