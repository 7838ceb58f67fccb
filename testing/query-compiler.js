// Stands in for Prisma's query compiler under vitest. Each test has a client of its own, which would otherwise read
// the schema and compile every query again.
import { QueryCompiler as RealCompiler } from "../node_modules/@prisma/client/runtime/query_compiler_fast_bg.postgresql.mjs";

export * from "../node_modules/@prisma/client/runtime/query_compiler_fast_bg.postgresql.mjs";

const plans = new Map();
let compiler;

export class QueryCompiler {
  constructor(options) {
    compiler ??= new RealCompiler(options);
  }

  compile(request) {
    // As in Prisma's own cache, which these would fill with plans that are used once.
    if (request.includes('"action":"createMany')) return compiler.compile(request);
    if (!plans.has(request)) plans.set(request, compiler.compile(request));
    return plans.get(request);
  }

  compileBatch(request) {
    return compiler.compileBatch(request);
  }

  free() {}
}
