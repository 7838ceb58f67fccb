import { Problem } from "@/lib/platform/problem";
import { srsSetup } from "./srs/setup";

/** One setting, as data that a browser can build a form from. */
export interface SettingField {
  name: string;
  label: string;
  hint?: string;
  /** A file's value is its bytes in base64, with commas between files. Blank keeps what is stored. */
  type: "text" | "files" | "switch";
  optional?: boolean;
  /** It says which registry this is, or who we are to it, so a sandbox's cannot be changed. */
  identifies?: boolean;
  /** It means nothing until there is a stored connection. */
  editOnly?: boolean;
}

export type SettingValues = Record<string, string | boolean | undefined>;

/** All that may be known of a key. */
export interface KeyFacts {
  fingerprint: string;
  userId: string;
  algorithm: string;
  createdAt: Date;
  expiresAt: Date | null;
  status: "valid" | "expired" | "revoked" | "legacy" | "unusable";
  /** Ready to hand to the other party. */
  publicHalf: string;
}

export interface Settings {
  registrarId: string;
}

/** How an admin sets up one protocol's connection. A Problem names its field, such as `values.url` or `keyFile`. */
export interface ConnectionSetup {
  label: string;
  zones: string[];
  fields: SettingField[];
  /** What a form opens with: a stored connection's values, or the usual ones. */
  valuesOf(settings?: unknown): SettingValues;
  /** With `stored`, a value that is left out stays as it is. */
  readSettings(values: SettingValues, stored?: unknown): Promise<{ name: string; settings: Settings }>;
  /** By label, in words fit for a page and the audit log. */
  describe(settings: unknown): Promise<Record<string, string>>;
  generateCredentials(settings: unknown): Promise<object>;
  readCredentials(settings: unknown, file: Uint8Array, passphrase?: string): Promise<object>;
  ourKey(settings: unknown, credentials: unknown, now: Date): Promise<KeyFacts>;
  registryKeys(settings: unknown, now: Date): Promise<KeyFacts[]>;
}

export const setups: ReadonlyMap<string, ConnectionSetup> = new Map([["srs", srsSetup]]);

export function setupFor(protocol: string): ConnectionSetup {
  const setup = setups.get(protocol);
  if (!setup) throw new Problem(`This release does not speak "${protocol}".`);
  return setup;
}
