export interface Problem {
  /**
   * `structure`: it breaks the DTD, so a registry answers XML_PARSE_ERROR for the whole document.
   * `value`: the DTD allows it, and a registry answers INVALID_FIELD for that action.
   * `rule`: it is valid, but this client will not send it.
   */
  kind: "structure" | "value" | "rule";
  /** Such as `NZSRSRequest/DomainCreate[2]/RegistrantContact`. */
  path: string;
  message: string;
  /** Position in `Actions`, or in the root's `Response`, from 0. */
  actionIndex?: number;
  /** The attribute or element at fault. */
  field?: string;
  value?: string;
}

/** Where the codec is, and where it puts what it finds. */
export interface Place {
  path: string;
  actionIndex?: number;
  problems: Problem[];
}

// Enough to mend a file by, without a hostile document filling the memory with complaints.
const maxProblems = 1000;

export function report(place: Place, kind: Problem["kind"], message: string, field?: string, value?: string): void {
  const { path, actionIndex, problems } = place;
  // A structure fault always gets in, since it decides the fate of the whole document, and so does one for each action.
  const isLike = (last: Problem): boolean =>
    last.kind === kind && (kind === "structure" || last.actionIndex === actionIndex);
  if (problems.length >= maxProblems && problems.slice(-2).some(isLike)) return;
  problems.push({ kind, path, message, actionIndex, field, value });
}

export function within(place: Place, name: string, index?: number): Place {
  return { ...place, path: `${place.path}/${name}${index === undefined ? "" : `[${index + 1}]`}` };
}

export function describeProblem({ path, message }: Problem): string {
  return path ? `${path}: ${message}` : message;
}

/** A document that was not written or sent, and why. */
export class InvalidDocumentError extends Error {
  override readonly name = "InvalidDocumentError";

  constructor(readonly problems: readonly Problem[]) {
    super(describeProblems(problems));
  }
}

export function describeProblems(problems: readonly Problem[]): string {
  const more = problems.length > 20 ? [`… and ${problems.length - 20} more.`] : [];
  return [...problems.slice(0, 20).map(describeProblem), ...more].join("\n");
}
