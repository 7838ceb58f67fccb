/** One setting, as data that a browser can build a form from. */
export interface SettingField {
  name: string;
  label: string;
  hint?: string;
  /** A file's value is its bytes in base64, with commas between files. A blank file or secret keeps what is stored. */
  type: "text" | "secret" | "files" | "switch" | "choice";
  /** For a choice, the usual one first. */
  options?: { value: string; label: string }[];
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
  /** "requested" while it waits for the registry to issue its certificate. */
  status: "valid" | "expired" | "revoked" | "legacy" | "unusable" | "requested";
  /** Ready to hand to the other party: a public key, a certificate, or a request for one. */
  publicHalf: string;
  /** How to offer that as a download. The label reads after "Download". */
  file: { name: string; type: string; label: string };
}

/** How a form speaks of the key that proves us to a registry, and what it asks beside the key itself. */
export interface KeyForm {
  noun: "key" | "certificate";
  purpose: string;
  /** What a test that passed has shown. */
  accepted: string;
  generateHint: string;
  fileHint: string;
  toGenerate: SettingField[];
  toUpload: SettingField[];
}

interface UploadedKey {
  file: Uint8Array;
  passphrase?: string;
  values: SettingValues;
}

interface Settings {
  registrarId: string;
}

/** How an admin sets up one protocol's connection. A Problem names its field, such as `values.url`, `keyFile` or `keyValues.company`. */
export interface ConnectionSetup {
  label: string;
  /** Those that it has built-in rules for. */
  zones: string[];
  /** It can serve any other zone, by the rules that its registry publishes or else by a template. */
  learnsZones: boolean;
  fields: SettingField[];
  key: KeyForm;
  /** What a form opens with: a stored connection's values, or the usual ones. */
  valuesOf(settings?: unknown): SettingValues;
  /** With `stored`, a value that is left out stays as it is. */
  readSettings(values: SettingValues, stored?: unknown): Promise<{ name: string; settings: Settings }>;
  /** Fills in what was left unsaid: as it is in `stored`, or for a new connection as is now usual. */
  withDefaults?(settings: Settings, stored?: unknown): Settings;
  /** By label, in words fit for a page and the audit log. */
  describe(settings: unknown): Promise<Record<string, string>>;
  /** The part of the credentials that is typed, and outlives a key. What is left blank comes from `stored`. */
  readSecrets?(values: SettingValues, stored?: unknown): object;
  /** These two give the key's part of the credentials. `now` is real time. */
  generateCredentials(settings: unknown, values: SettingValues, now: Date): Promise<object>;
  readCredentials(settings: unknown, upload: UploadedKey, now: Date): Promise<object>;
  /** Completes a key whose status is "requested". */
  addCertificate?(credentials: unknown, files: Buffer[], now: Date): object;
  ourKey(settings: unknown, credentials: unknown, now: Date): Promise<KeyFacts>;
  /** Empty where TLS alone vouches for the registry. */
  registryKeys(settings: unknown, now: Date): Promise<KeyFacts[]>;
}
