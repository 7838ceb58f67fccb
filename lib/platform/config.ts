import { isIPv6 } from "node:net";
import { resolve } from "node:path";
import { isatty } from "node:tty";
import { z } from "zod";
import { Problem } from "./problem";
import { withSecretFiles } from "./secret-files";

/** An OpenID Connect provider, and our client there. */
export interface SsoProvider {
  /** Finishes "Sign in with …". */
  name: string;
  issuer: string;
  clientId: string;
  clientSecret: string;
}

export interface Config {
  port: number;
  host: string;
  dataDir: string;
  /** Unset means the embedded PostgreSQL. */
  databaseUrl: string | undefined;
  publicUrl: string | undefined;
  /** Addresses and ranges whose X-Forwarded-For is believed. */
  trustedProxies: string[];
  smtpUrl: string | undefined;
  masterKeyFile: string;
  firstAdmin: { email: string; password: string } | undefined;
  ssoProvider: SsoProvider | undefined;
  logLevel: z.infer<typeof logLevel>;
  /** Unset means no metrics. */
  metricsToken: string | undefined;
  /** How many daily backups of the embedded database are kept. */
  dailyBackups: number;
  /** For how long evidence and messages are kept. */
  retentionDays: number;
}

export const MIN_PASSWORD_LENGTH = 10;

export const ISSUER_RULE = "must be an https address, such as https://login.example, with no query";

/** Plain HTTP is for a provider on this machine. */
export function isIssuer(address: string): boolean {
  return (
    URL.canParse(address) &&
    /^(https:\/\/[^/@?#]+|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?)(\/[^?#]*)?$/i.test(address)
  );
}

const logLevel = z.enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent");

function wholeNumber(least: number, most: number): z.ZodType<number, string> {
  const message = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, message).transform(Number).pipe(z.number().min(least, message).max(most, message));
}

const settings = z.object({
  PORT: wholeNumber(1, 65535).default(3000),
  HOST: z
    .union([z.ipv4(), z.ipv6(), z.hostname()], "must be an IP address or a host name, with no port")
    .default("127.0.0.1"),
  REHITA_DATA_DIR: z.string().default("rehita-data"),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must look like postgres://user:password@host/database")
    .optional(),
  REHITA_POSTGRES_BIN: z.string().optional(),
  REHITA_URL: z
    .url({ protocol: /^https?$/, error: "must be a full address, such as https://domains.example" })
    .optional(),
  REHITA_TRUSTED_PROXIES: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .refine(
      (list) => list.every((proxy) => z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).safeParse(proxy).success),
      "must be IP addresses or ranges, such as 127.0.0.1, 10.0.0.0/8",
    )
    .default([]),
  SMTP_URL: z
    .url({ protocol: /^smtps?$/, hostname: /./, error: "must look like smtps://user:password@mail.example:465" })
    .optional(),
  REHITA_MASTER_KEY_FILE: z.string().optional(),
  REHITA_ADMIN_EMAIL: z.email("must be an email address").optional(),
  REHITA_ADMIN_PASSWORD: z
    .string()
    .min(MIN_PASSWORD_LENGTH, `must have at least ${MIN_PASSWORD_LENGTH} characters`)
    .optional(),
  REHITA_OIDC_ISSUER: z.string().refine(isIssuer, ISSUER_RULE).optional(),
  REHITA_OIDC_CLIENT_ID: z.string().optional(),
  REHITA_OIDC_CLIENT_SECRET: z.string().optional(),
  REHITA_OIDC_NAME: z.string().max(40, "must have at most 40 characters").default("single sign-on"),
  REHITA_LOG_LEVEL: logLevel.optional(),
  REHITA_METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, "must have at least 16 characters, all ASCII and none a space")
    .optional(),
  REHITA_DAILY_BACKUPS: wholeNumber(0, 1000).default(7),
  REHITA_RETENTION_DAYS: wholeNumber(90, 36500).default(730),
});

export const settingNames = Object.keys(settings.shape);

/** Reads the settings. A refusal names the setting and never repeats its value, which may be a secret. */
export function readConfig(env: Record<string, string | undefined> = process.env): Config {
  // Service managers pass a setting that was left blank as an empty string.
  const parsed = settings.safeParse(
    Object.fromEntries(Object.entries(withSecretFiles(env)).filter(([, value]) => value !== "")),
  );
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new Problem(`${String(issue?.path[0])} ${issue?.message}.`);
  }
  const { REHITA_ADMIN_EMAIL: email, REHITA_ADMIN_PASSWORD: password, ...given } = parsed.data;
  if ((email === undefined) !== (password === undefined)) {
    throw new Problem("REHITA_ADMIN_EMAIL and REHITA_ADMIN_PASSWORD must be set together.");
  }
  const dataDir = resolve(given.REHITA_DATA_DIR);
  return {
    port: given.PORT,
    host: given.HOST,
    dataDir,
    databaseUrl: given.DATABASE_URL,
    publicUrl: given.REHITA_URL && new URL(given.REHITA_URL).origin,
    trustedProxies: given.REHITA_TRUSTED_PROXIES,
    smtpUrl: given.SMTP_URL,
    masterKeyFile: given.REHITA_MASTER_KEY_FILE
      ? resolve(given.REHITA_MASTER_KEY_FILE)
      : resolve(dataDir, "master.key"),
    firstAdmin: email !== undefined && password !== undefined ? { email, password } : undefined,
    ssoProvider: ssoProviderIn(parsed.data),
    // On a terminal, a line for each exchange with a registry would bury all else.
    logLevel: given.REHITA_LOG_LEVEL ?? (isatty(2) ? "warn" : "info"),
    metricsToken: given.REHITA_METRICS_TOKEN,
    dailyBackups: given.REHITA_DAILY_BACKUPS,
    retentionDays: given.REHITA_RETENTION_DAYS,
  };
}

/** Apart from the rest, since tests and scripts start PostgreSQL too, and have no portal's settings. */
export function readPostgresBin({ REHITA_POSTGRES_BIN: folder } = process.env): string | undefined {
  return folder ? resolve(folder) : undefined;
}

function ssoProviderIn(given: z.output<typeof settings>): SsoProvider | undefined {
  const {
    REHITA_OIDC_ISSUER: issuer,
    REHITA_OIDC_CLIENT_ID: clientId,
    REHITA_OIDC_CLIENT_SECRET: clientSecret,
  } = given;
  if (issuer && clientId && clientSecret) return { name: given.REHITA_OIDC_NAME, issuer, clientId, clientSecret };
  if (!issuer && !clientId && !clientSecret) return undefined;
  throw new Problem("REHITA_OIDC_ISSUER, REHITA_OIDC_CLIENT_ID and REHITA_OIDC_CLIENT_SECRET must be set together.");
}

const loopbackFor: Record<string, string> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/** Where the web server is reached from this machine. */
export function localUrl({ host, port }: Config): string {
  const name = loopbackFor[host] ?? host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${port}`;
}
