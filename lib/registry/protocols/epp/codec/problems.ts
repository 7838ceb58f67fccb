export interface Problem {
  /** A server answers 2001 for `syntax`, 2003 for `missing` and 2005 for `value`. */
  kind: "syntax" | "missing" | "value" | "unsupported";
  /** Properties when encoding (`domain:create.contacts[0].id`), and elements when decoding (`epp/command/clTRID`). */
  path: string;
  /** Follows the path as a sentence. It never quotes a value, which may be secret. */
  message: string;
}

// Enough to mend a document by, without a hostile one filling the memory with complaints.
const maxProblems = 1000;

export function report(problems: Problem[], kind: Problem["kind"], path: string, message: string): void {
  if (problems.length < maxProblems) problems.push({ kind, path, message });
}

export function describeProblem({ path, message }: Problem): string {
  return path ? `${path} ${message}.` : message;
}

export function describeProblems(problems: readonly Problem[]): string {
  const more = problems.length > 20 ? [`… and ${problems.length - 20} more.`] : [];
  return [...problems.slice(0, 20).map(describeProblem), ...more].join("\n");
}

/** A document that was not written, sent or understood, and why. */
export class InvalidDocumentError extends Error {
  override readonly name = "InvalidDocumentError";

  constructor(readonly problems: readonly Problem[]) {
    super(describeProblems(problems));
  }
}
