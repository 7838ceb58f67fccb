// How a failure reaches whoever asked: a staff form, a public form, a page's own request or the API.
import { STATUS_CODES } from "node:http";
import type { z } from "zod";
import { isNoSpace } from "./disk";
import type { Platform } from "./platform";
import { type FieldError, Problem, type ProblemCode } from "./problem";

const MAX_FIELD_ERRORS = 100;
const DISK_FULL = "The portal’s disk is full, so nothing can be saved until some space is freed.";

/** The API has always called these "not-possible". */
const rules: ProblemCode[] = ["stale", "nothing-to-change", "too-few-name-servers"];

/** Any error as a Problem that is safe to show. One that is our own fault is logged, and known by a reference. */
export function explain({ log, disk }: Pick<Platform, "log" | "disk">, err: unknown, advice = ""): Problem {
  if (err instanceof Problem) return err;
  const reference = crypto.randomUUID().slice(0, 8);
  log.error({ err, reference }, "A request failed");
  // On a full disk PostgreSQL may just drop its connections. It is as unknown as ever how far the request got.
  if (isNoSpace(err) || disk.state() === "full") {
    return new Problem(`${DISK_FULL} ${advice}`.trim(), { code: "unexpected", status: 503 });
  }
  const message = `Something went wrong at our end. The portal's log has it under ${reference}. ${advice}`;
  return new Problem(message.trim(), { code: "unexpected" });
}

/** Why background work failed, in words that are safe to store and show. */
export function failureOf(error: unknown): string {
  if (error instanceof Problem) return error.message;
  return isNoSpace(error) ? DISK_FULL : "Rehita met a fault of its own.";
}

export function invalid(errors: FieldError[]): Problem {
  const [{ field, detail } = { field: "", detail: "The request is not valid." }] = errors;
  const message = field ? `${field}: ${detail}` : detail;
  return new Problem(message, { code: "invalid", errors: errors.slice(0, MAX_FIELD_ERRORS) });
}

export function errorsOf({ issues }: z.ZodError): FieldError[] {
  return issues.map(({ path, message }) => ({ field: path.join("."), detail: message }));
}

/** Input from a form or a request, or a Problem that names each field at fault. */
export async function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): Promise<z.output<Schema>> {
  const parsed = await schema.safeParseAsync(input);
  if (!parsed.success) throw invalid(errorsOf(parsed.error));
  return parsed.data;
}

/** For a person, who is shown no field's path. */
export function firstDetail({ errors, message }: Problem): string {
  return errors[0]?.detail ?? message;
}

/** The first message for each field, for a form. The empty path is the form as a whole. */
export function byField({ errors, message }: Problem): Record<string, string> {
  if (errors.length === 0) return { "": message };
  return Object.fromEntries(
    errors.map(({ field }) => [field, errors.find((one) => one.field === field)?.detail ?? ""]),
  );
}

/** An answer in the form of RFC 9457, with any more members for its body. */
export function problemResponse(
  { code, status, message: detail, errors, headers }: Problem,
  members?: object,
): Response {
  const type = `urn:rehita:problem:${rules.includes(code) ? "not-possible" : code}`;
  return Response.json(
    { type, title: STATUS_CODES[status], status, detail, errors: errors[0] && errors, ...members },
    { status, headers: { ...headers, "Cache-Control": "no-store", "Content-Type": "application/problem+json" } },
  );
}
