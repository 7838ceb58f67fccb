import { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import { errorsOf, invalid } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Caller } from "./admit-caller";
import type { Answer, AnswerName } from "./answers";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

interface Definition<Input extends z.ZodType, Result> {
  /** Its OpenAPI operationId. */
  name: string;
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Such as `/domains/{name}`. */
  path: string;
  summary: string;
  description?: string;
  permission: Permission;
  /** Reads the query of a GET or the body of the rest, with the path's parameters and a write's `key`. */
  input: Input;
  /** Fields of the input that only a screen can fill in. */
  hidden?: string[];
  perform(portal: Portal, caller: Caller, input: z.output<Input>): Promise<Result>;
}

export interface Route extends Omit<Definition<z.ZodType, unknown>, "input" | "hidden" | "perform"> {
  answer: AnswerName;
  status: 200 | 201;
  /** It takes an Idempotency-Key. */
  writes: boolean;
  /** Its answer holds the UDAI that the operation brought back. */
  showsUdai?: boolean;
  parameters: string[];
  /** What the caller may put in the query or the body. */
  fields: JsonSchema;
  /** Checks the input, and gives the work. */
  prepare(input: object): (portal: Portal, caller: Caller) => Promise<unknown>;
}

function describe<Input extends z.ZodType>(
  definition: Definition<Input, unknown>,
): Omit<Route, "answer" | "status" | "writes"> {
  const { input, hidden = [], perform, ...described } = definition;
  const parameters = [...definition.path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => name);
  const isGiven = (field: string): boolean => !["key", ...parameters, ...hidden].includes(field);
  const { properties = {}, required = [] } = z.toJSONSchema(input, { io: "input", unrepresentable: "any" });
  return {
    ...described,
    parameters,
    fields: {
      type: "object",
      properties: Object.fromEntries(Object.entries(properties).filter(([field]) => isGiven(field))),
      required: required.filter(isGiven),
      additionalProperties: false,
    },
    prepare(given) {
      const parsed = input.safeParse(given);
      if (!parsed.success) throw invalid(errorsOf(parsed.error));
      return (portal, caller) => perform(portal, caller, parsed.data);
    },
  };
}

/** A read, or a write that is done once it is stored. */
export function route<Input extends z.ZodType, Name extends AnswerName>(
  definition: Definition<Input, Answer<NoInfer<Name>>> & { answer: Name; status?: 201; writes?: false },
): Route {
  const { answer, status = 200, writes = definition.method !== "GET" } = definition;
  return { ...describe(definition), answer, status, writes };
}

/** A write to a registry. */
export function operationRoute<Input extends z.ZodType>(
  definition: Definition<Input, OperationView> & { showsUdai?: true },
): Route {
  return { ...describe(definition), answer: "Operation", status: 200, writes: true, showsUdai: definition.showsUdai };
}

export function found<Thing>(thing: Thing | undefined | null, what: string): Thing {
  if (thing === undefined || thing === null) throw new Problem(`There is no such ${what}.`, { code: "not-found" });
  return thing;
}
