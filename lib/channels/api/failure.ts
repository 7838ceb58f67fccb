import { STATUS_CODES } from "node:http";
import type { z } from "zod";

/** Each way that a request can fail, by the end of its `type`, with its status. */
const failureStatuses = {
  invalid: 400,
  unauthorised: 401,
  forbidden: 403,
  "not-found": 404,
  "wrong-method": 405,
  "too-large": 413,
  "not-possible": 422,
  "key-reused": 422,
  "operation-refused": 422,
  "too-many-requests": 429,
  unexpected: 500,
  "registry-unavailable": 503,
} as const;

type FailureKind = keyof typeof failureStatuses;

export interface FieldError {
  /** A dotted path, such as `nameServers.0.host`. */
  field: string;
  detail: string;
}

interface Particulars {
  errors?: FieldError[];
  headers?: Record<string, string>;
  /** More members for the body. */
  members?: object;
}

const MAX_FIELD_ERRORS = 100;

/** An answer in the form of RFC 9457. */
export class Failure extends Error {
  override readonly name = "Failure";

  constructor(
    readonly kind: FailureKind,
    detail: string,
    readonly particulars: Particulars = {},
  ) {
    super(detail);
  }

  toResponse(): Response {
    const { errors, headers, members } = this.particulars;
    const status = failureStatuses[this.kind];
    const type = `urn:rehita:problem:${this.kind}`;
    return Response.json(
      { type, title: STATUS_CODES[status], status, detail: this.message, errors, ...members },
      { status, headers: { ...headers, "Content-Type": "application/problem+json" } },
    );
  }
}

export function invalid(errors: FieldError[]): Failure {
  const [{ field, detail } = { field: "", detail: "The request is not valid." }] = errors;
  return new Failure("invalid", field ? `${field}: ${detail}` : detail, { errors: errors.slice(0, MAX_FIELD_ERRORS) });
}

export function errorsOf({ issues }: z.ZodError): FieldError[] {
  return issues.map(({ path, message }) => ({ field: path.join("."), detail: message }));
}

export function found<Thing>(thing: Thing | undefined | null, what: string): Thing {
  if (thing === undefined || thing === null) throw new Failure("not-found", `There is no such ${what}.`);
  return thing;
}
