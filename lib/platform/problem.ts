/** Each way that a request can fail, with its HTTP status. */
export const problemStatuses = {
  invalid: 400,
  unauthorised: 401,
  forbidden: 403,
  /** It needs a recent sign-in. */
  unconfirmed: 403,
  "not-found": 404,
  "wrong-method": 405,
  "too-large": 413,
  /** A rule stands in the way. The next three are rules that some caller tells apart. */
  "not-possible": 422,
  stale: 422,
  "nothing-to-change": 422,
  "too-few-name-servers": 422,
  "key-reused": 422,
  "operation-refused": 422,
  "too-many-requests": 429,
  /** Nobody knows how far the request got. */
  unexpected: 500,
  "registry-unavailable": 503,
  /** The portal is on hold after a restore. */
  restored: 503,
} as const;

export type ProblemCode = keyof typeof problemStatuses;

export interface FieldError {
  /** A dotted path, such as `nameServers.0.host`. */
  field: string;
  detail: string;
}

interface Particulars {
  code?: ProblemCode;
  /** In place of the code's own. */
  status?: number;
  /** The form field it concerns, as a dotted path. */
  field?: string;
  /** Where it concerns several. */
  errors?: FieldError[];
  /** For an answer over HTTP, such as Retry-After. */
  headers?: Record<string, string>;
  cause?: unknown;
}

/** Something a person can put right. Its message is safe to show; any other error's is not. */
export class Problem extends Error {
  override readonly name: string = "Problem";
  readonly code: ProblemCode;
  readonly status: number;
  readonly field: string | undefined;
  readonly errors: FieldError[];
  readonly headers: Record<string, string>;

  constructor(
    message: string,
    { code = "not-possible", status, field, errors, headers = {}, cause }: Particulars = {},
  ) {
    super(message, { cause });
    this.code = code;
    this.status = status ?? problemStatuses[code];
    this.field = field;
    this.errors = errors ?? (field ? [{ field, detail: message }] : []);
    this.headers = headers;
  }

  // Next.js bundles a copy of this class for each of its layers, and they all share one portal.
  readonly [Symbol.toStringTag] = "Problem";

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== Problem) return Function.prototype[Symbol.hasInstance].call(this, value);
    return Object.prototype.toString.call(value) === "[object Problem]";
  }
}

export function hasCode(error: unknown, code: ProblemCode): boolean {
  return error instanceof Problem && error.code === code;
}
