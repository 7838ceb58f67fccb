import "server-only";
import type { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import { byField, explain, firstDetail } from "@/lib/platform/explain";
import type { Outcome } from "./outcome";
import { getPortal } from "./portal";
import { type Guard, runUseCase, type UseCase } from "./run-use-case";

/** Makes a server action. Whatever the use case returns goes to the browser. */
export function staffAction<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  useCase: UseCase<z.output<Schema>, Result>,
  guard: Guard<z.output<Schema>> = {},
): (input: z.input<Schema>) => Promise<Outcome<Result>> {
  return async (input) => {
    try {
      return { ok: true, result: await runUseCase(permission, schema, useCase, input, guard) };
    } catch (err) {
      const problem = explain(getPortal(), err);
      return { ok: false, code: problem.code, message: firstDetail(problem), fields: byField(problem) };
    }
  };
}
