import { z } from "zod";

/** IRS's by default. The Registry Mapping publishes them. */
export const limitsSchema = z.strictObject({
  /** Logged-in connections, for each account. */
  maxConnections: z.int().min(1).max(1_000).default(300),
  idleTimeoutMs: z.int().min(1).max(86_400_000).default(300_000),
});

export type Limits = z.infer<typeof limitsSchema>;

/** The largest command is a zone's, with its reserved names. */
export const commandLimits = { bytes: 2 ** 20, elements: 25_000 };
