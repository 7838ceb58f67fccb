import { invalid } from "@/lib/platform/explain";
import { Problem, type FieldError } from "@/lib/platform/problem";
import { readSmallBody } from "@/lib/platform/request-body";
import type { JsonSchema, Route } from "./route";

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

async function readBody(request: Request): Promise<Record<string, unknown>> {
  const bytes = await readSmallBody(request);
  if (!bytes) throw new Problem("A body can hold at most 1 MB.", { code: "too-large" });
  let text: string;
  let body: unknown;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Problem("The body is not UTF-8.", { code: "invalid" });
  }
  try {
    body = JSON.parse(text.trim() ? text : "{}");
  } catch (error) {
    // The parser's own words may quote the body, and so a UDAI.
    throw new Problem(`The body is not valid JSON${/ at position \d+/.exec(String(error))?.[0] ?? ""}.`, {
      code: "invalid",
    });
  }
  if (!isRecord(body)) throw new Problem("The body must be a JSON object.", { code: "invalid" });
  return body;
}

/** A parameter that is given twice becomes a list, which is then refused unless a list is wanted. */
function readQuery(query: URLSearchParams, { properties = {} }: JsonSchema): Record<string, unknown> {
  const lists = new Map<string, string[]>();
  for (const [name, value] of query) {
    if (!lists.get(name)?.push(value)) lists.set(name, [value]);
  }
  const wantsList = (name: string): boolean => isRecord(properties[name]) && properties[name].type === "array";
  return Object.fromEntries([...lists].map(([name, all]) => [name, all.length > 1 || wantsList(name) ? all : all[0]]));
}

function choicesOf(schemas: unknown[]): JsonSchema[] {
  return (schemas.filter(isRecord) as JsonSchema[]).flatMap((schema) => {
    const choices = schema.oneOf ?? schema.anyOf;
    return choices ? choicesOf(choices) : [schema];
  });
}

interface Tidying {
  errors: FieldError[];
  /** Many languages write null for what they leave out. In a PATCH it would read as "remove this". */
  dropNulls: boolean;
}

/**
 * Puts an object's fields in order, and notes any that the schema does not name. A screen's schema would drop those
 * without a word, and a misspelt `nameServers` would buy a domain with none.
 */
function tidy(value: unknown, schemas: unknown[], path: string[], tidying: Tidying): unknown {
  const choices = choicesOf(schemas);
  const refuse = (at: string[], detail: string): void => void tidying.errors.push({ field: at.join("."), detail });
  // A form's schema turns true into 1, and [12] into 12.
  if (choices.some(({ type }) => type === "integer") && !["number", "string"].includes(typeof value)) {
    refuse(path, "This must be a whole number.");
  }
  const items = choices.flatMap((choice) => choice.items ?? []);
  if (Array.isArray(value) && items.length > 0) {
    return value.map((item, index) => tidy(item, items, [...path, String(index)], tidying));
  }
  const known = choices.flatMap(({ properties = {} }) => Object.entries(properties));
  if (!isRecord(value) || !choices.some(({ properties }) => properties)) return value;

  const tidied: Record<string, unknown> = {};
  for (const field of Object.keys(value).sort()) {
    const meant = known.filter(([name]) => name === field).map(([, schema]) => schema);
    if (meant.length === 0) {
      const names = [...new Set(known.map(([name]) => name))].join(", ") || "none";
      refuse([...path, field.slice(0, 100)], `There is no such field. Those taken here are: ${names}.`);
    } else if (value[field] !== null || !tidying.dropNulls) {
      tidied[field] = tidy(value[field], meant, [...path, field], tidying);
    }
  }
  return tidied;
}

/** The query of a GET or the body of any other request, in one spelling, with no field that the route does not take. */
export async function readInput(request: Request, { method, fields }: Route): Promise<object> {
  const query = new URL(request.url).searchParams;
  if (method !== "GET" && query.size > 0)
    throw new Problem("This takes a JSON body, and no query.", { code: "invalid" });
  const given = method === "GET" ? readQuery(query, fields) : await readBody(request);
  const tidying: Tidying = { errors: [], dropNulls: method !== "PATCH" };
  const input = tidy(given, [fields], [], tidying) as object;
  if (tidying.errors.length > 0) throw invalid(tidying.errors);
  return input;
}
