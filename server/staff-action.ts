import "server-only";
import type { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import type { Outcome } from "./outcome";
import { type Guard, runUseCase, type UseCase } from "./run-use-case";

/** Makes a server action. Whatever the use case returns goes to the browser. */
export function staffAction<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  useCase: UseCase<z.output<Schema>, Result>,
  guard: Guard<z.output<Schema>> = {},
): (input: z.input<Schema>) => Promise<Outcome<Result>> {
  return async (input) => runUseCase(permission, schema, useCase, input, guard);
}
