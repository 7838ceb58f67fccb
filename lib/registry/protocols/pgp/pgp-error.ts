export type PgpFault =
  | "unreadable"
  | "passphrase-needed"
  | "passphrase-wrong"
  | "cannot-sign"
  | "expired"
  | "revoked"
  | "legacy"
  | "unknown-key"
  | "future"
  | "mismatch";

export class PgpError extends Error {
  override readonly name = "PgpError";

  constructor(
    readonly fault: PgpFault,
    message: string,
  ) {
    super(message);
  }
}

export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause ? `${error.message}: ${reasonOf(error.cause)}` : error.message;
}
