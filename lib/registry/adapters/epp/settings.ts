import { z } from "zod";

/** Inferred: InternetNZ's pages call the table "nz Latn", and none gives its value on the wire. */
export const USUAL_IDN_TABLE = "Latn";
/** An earlier guess, which a connection that was stored with no table goes on using. */
export const UNSET_IDN_TABLE = "mi";

export const eppSettings = z.object({
  host: z.string(),
  port: z.number().default(700),
  /** What we log in as. */
  user: z.string(),
  /** What the registry calls us in its answers. At IRS that is a number, and not the user. */
  registrarId: z.string(),
  /** The registry's CA, as PEM. */
  certificate: z.string().optional(),
  timeoutMs: z.number(),
  /** What a name with more than ASCII in it is registered under. */
  idnTable: z.string().optional(),
});

/** The key is PEM and unlocked, so these are only ever stored sealed. */
export const eppCredentials = z.object({ password: z.string(), clientKey: z.string(), clientCertificate: z.string() });

export type EppSettings = z.input<typeof eppSettings>;
export type EppCredentials = z.input<typeof eppCredentials>;
