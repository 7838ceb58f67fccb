import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import type { ConnectionSetup } from "@/lib/registry/connection-setup";

export const keyFields = {
  source: z.enum(["generate", "upload"], "Choose where the key comes from.").default("generate"),
  /** Base64. */
  keyFile: z.string().default(""),
  passphrase: z.string().max(1_000, "Keep this to 1,000 characters.").default(""),
};

export type KeyChoice = z.output<z.ZodObject<typeof keyFields>>;

/** Unlocked, so seal them at once. The passphrase is not kept. */
export async function credentialsFrom(setup: ConnectionSetup, settings: unknown, choice: KeyChoice): Promise<object> {
  if (choice.source === "generate") return setup.generateCredentials(settings);
  if (!choice.keyFile) throw new Problem("Choose your private key's file.", { field: "keyFile" });
  return setup.readCredentials(settings, Buffer.from(choice.keyFile, "base64"), choice.passphrase || undefined);
}
