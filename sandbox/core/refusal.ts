import { errorCodes, type ErrorName, InvalidMessageError } from "@/lib/registry/protocols/core";
import { Refusal } from "@/sandbox/engine/refusal";

/** A reply's own keys, as they are stored. */
export type Answer = Record<string, string | string[] | undefined>;

export class CoreRefusal extends Error {
  constructor(
    readonly error: ErrorName,
    message: string,
  ) {
    super(message);
  }
}

export const badValue = (key: string, why: string): CoreRefusal => new CoreRefusal("badValue", `${key} ${why}.`);

const errorOf: Partial<Record<Refusal["reason"], ErrorName>> = {
  "no-such-domain": "noSuchDomain",
  "name-taken": "nameTaken",
  "not-the-sponsor": "notManager",
  "not-that-party": "notManager",
  "invalid-field": "badValue",
  "term-not-offered": "badValue",
  "unknown-zone": "nameNotAllowed",
  "malformed-idn": "nameNotAllowed",
  "idn-character": "nameNotAllowed",
  "label-not-allowed": "nameNotAllowed",
};

/** The engine names a domain's standing as EPP does. */
const inOurWords: Record<string, string> = { pendingDelete: "expired", pendingTransfer: "a transfer is waiting" };

export function refusalOf(error: unknown): CoreRefusal | undefined {
  if (error instanceof CoreRefusal) return error;
  if (error instanceof InvalidMessageError) return new CoreRefusal("badMessage", error.message);
  if (!(error instanceof Refusal)) return undefined;
  const { value } = error.about;
  const about = value === undefined ? "" : ` (${inOurWords[value] ?? value})`;
  return new CoreRefusal(errorOf[error.reason] ?? "notAllowed", `${error.message}${about}.`);
}

export function answerOf({ error, message }: CoreRefusal): Answer {
  // It may quote a value that no payload can hold.
  const text = message
    .replace(/["“”]/g, "'")
    .replace(/[^ -~]|\\/g, "?")
    .slice(0, 500)
    .trim();
  return { success: "no", "error-code": errorCodes[error], "error-text": text };
}
