import type { ProblemCode } from "@/lib/platform/problem";

/** What a server action answers. */
export type Outcome<Result> = { ok: true; result: Result } | Failure;

export interface Failure {
  ok: false;
  /** After "unexpected", nobody knows how far the request got. After the others, it was not carried out. */
  code: ProblemCode;
  message: string;
  /** Messages by dotted path. The empty path is the form as a whole. */
  fields: Record<string, string>;
}

const notRefusals: ProblemCode[] = ["invalid", "unauthorised", "forbidden", "unconfirmed", "unexpected"];

/** The use case had the request, and said no. */
export function wasRefused({ code }: { code: ProblemCode }): boolean {
  return !notRefusals.includes(code);
}

export interface PlainState {
  /** What was typed, by dotted path, to be shown again. */
  values: Record<string, string>;
  errors: Record<string, string>;
  /** The key to send next. */
  key?: string;
  /** How many tries in a row have had no answer. */
  unanswered?: number;
}

export type PlainAction = (previous: PlainState | null, form: FormData) => Promise<PlainState | null>;
