import { z } from "zod";

export const coreSettings = z.object({
  host: z.string(),
  port: z.number(),
  /** Such as CORE-326. */
  registrarId: z.string(),
  /** Armoured. */
  registryKeys: z.array(z.string()),
  timeoutMs: z.number(),
  /** Where the registry's mail is delivered to us, over SMTP. */
  listen: z.object({ host: z.string(), port: z.number() }).optional(),
  /** What one of the registry's billing units costs us. */
  unitCents: z.number().default(100),
});

/** Armoured and unlocked, so it is only ever stored sealed. */
export const coreCredentials = z.object({ signingKey: z.string() });

export type CoreSettings = z.input<typeof coreSettings>;
export type CoreCredentials = z.input<typeof coreCredentials>;
