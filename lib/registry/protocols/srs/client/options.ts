import type { PrivateKey, PublicKey } from "../../pgp";
import type { Action } from "../schema/actions";
import { currentVersion } from "../schema/documents";

/** The part of pino's logger that the client uses. */
export type SrsLog = Record<"debug" | "info" | "warn", (fields: object, message: string) => void>;

export interface SrsClientOptions {
  url: string;
  registrarId: string | number;
  /** From `readPrivateKey`. */
  signingKey: PrivateKey;
  /** From `readPublicKeys`. A reply may be signed by any of them. */
  registryKeys: readonly PublicKey[];
  /** A private CA, as PEM, trusted in place of the system's. */
  certificate?: string | Uint8Array;
  /** For the whole exchange. 180 seconds by default. */
  timeoutMs?: number;
  /** Such as "5.0". 8.0 by default. */
  version?: string;
  log?: SrsLog;
  /** Accept SHA-1 signatures and DSA keys. */
  allowLegacy?: boolean;
  /** Awaited before each POST, to pace requests. If it throws, nothing is sent. */
  beforeSend?: (actions: readonly Action[]) => Promise<void> | void;
}

export function parseUrl(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol === "https:" || parsed?.protocol === "http:") return parsed;
  throw new RangeError("The registry's URL must be like https://host/srs/registrar.");
}

export function parseVersion(version: string | undefined): { VerMajor: string; VerMinor: string } {
  if (version === undefined) return currentVersion;
  const [, VerMajor, VerMinor = "0"] = /^(\d+)(?:\.(\d+))?$/.exec(version) ?? [];
  if (!VerMajor) throw new RangeError(`The protocol version must be like 8.0, not ${JSON.stringify(version)}.`);
  return { VerMajor, VerMinor };
}

export function parseTimeout(timeoutMs = 180_000): number {
  // A timer set for more than 2^31 ms fires at once.
  if (timeoutMs > 0 && timeoutMs < 2 ** 31) return timeoutMs;
  throw new RangeError("The time-out must be more than 0, and less than 24 days.");
}
