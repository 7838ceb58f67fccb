import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import type { ConnectionSetup } from "@/lib/registry/connection-setup";

export const settingValues = z.record(z.string(), z.union([z.string(), z.boolean()]).optional());

export const keyFields = {
  source: z.enum(["generate", "upload"], "Choose where the key comes from.").default("generate"),
  /** Base64. */
  keyFile: z.string().default(""),
  passphrase: z.string().max(1_000, "Keep this to 1,000 characters.").default(""),
  /** What the protocol asks beside the key. */
  keyValues: settingValues.default({}),
};

export type KeyChoice = z.output<z.ZodObject<typeof keyFields>>;

/** Unlocked, so seal them at once. The passphrase is not kept. */
export async function credentialsFrom(
  setup: ConnectionSetup,
  settings: unknown,
  choice: KeyChoice,
  now: Date,
): Promise<object> {
  const values = choice.keyValues;
  if (choice.source === "generate") return setup.generateCredentials(settings, values, now);
  if (!choice.keyFile) throw new Problem("Choose your private key's file.", { field: "keyFile" });
  const file = Buffer.from(choice.keyFile, "base64");
  return setup.readCredentials(settings, { file, passphrase: choice.passphrase || undefined, values }, now);
}
