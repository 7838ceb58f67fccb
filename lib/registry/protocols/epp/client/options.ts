import type { CommandType } from "../schema/messages";

/** The part of pino's logger that the client uses. */
export type EppLog = Record<"debug" | "info" | "warn", (fields: object, message: string) => void>;

export interface PoolLimits {
  /** 4 by default. */
  maxConnections: number;
  /** How long a connection may be idle before it is sent a hello. Two minutes by default: IRS hangs up after five. */
  keepAliveMs: number;
  /** A connection this old is replaced before it is used again. No limit by default. */
  maxAgeMs: number;
}

export interface EppClientOptions extends Partial<PoolLimits> {
  host: string;
  /** 700 by default. */
  port?: number;
  user: string;
  password: string;
  /** As PEM, followed by any intermediate certificates. */
  clientCertificate?: string | Uint8Array;
  /** As PEM, and not encrypted. */
  clientKey?: string | Uint8Array;
  /** A private CA, as PEM, trusted in place of the system's. */
  certificate?: string | Uint8Array;
  /** For each wait: for a connection, and for a reply. 60 seconds by default. */
  timeoutMs?: number;
  /** More objects and extensions to ask for, if they are offered. A version of fee or fury here displaces the other. */
  alsoUse?: readonly string[];
  log?: EppLog;
  /** Awaited before each command, to pace them. If it throws, nothing is sent. */
  beforeSend?: (command: { type: CommandType | "other"; isWrite: boolean }) => Promise<void> | void;
}

export interface SendOptions {
  /** Awaited once, with a connection in hand, before the first byte leaves. If it throws, nothing is sent. */
  onRequest?: (xml: string) => Promise<void> | void;
  /** Awaited with whatever came back, before it is decoded. */
  onReply?: (xml: string) => Promise<void> | void;
}

export const defaultLimits: PoolLimits = { maxConnections: 4, keepAliveMs: 120_000, maxAgeMs: Infinity };

export function parseLimits(given: Partial<PoolLimits>, base: PoolLimits): PoolLimits {
  const { maxConnections = base.maxConnections, keepAliveMs = base.keepAliveMs, maxAgeMs = base.maxAgeMs } = given;
  if (!Number.isInteger(maxConnections) || maxConnections < 1)
    throw new RangeError("There must be at least one connection.");
  if (!(maxAgeMs > 0)) throw new RangeError("A connection's greatest age must be more than 0.");
  return { maxConnections, keepAliveMs: parseWait("keep-alive time", keepAliveMs), maxAgeMs };
}

export function parseWait(name: string, ms: number): number {
  // A timer set for more than 2^31 ms fires at once.
  if (ms > 0 && ms < 2 ** 31) return ms;
  throw new RangeError(`The ${name} must be more than 0, and less than 24 days.`);
}

export function parsePort(port = 700): number {
  if (Number.isInteger(port) && port >= 1 && port <= 65_535) return port;
  throw new RangeError("The port must be a whole number from 1 to 65535.");
}
