import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import * as srs from "@/lib/registry/protocols/srs";
import type { Registry } from "@/lib/registry/registry";
import { srsBilling } from "./billing";
import { srsMessages } from "./messages";
import { srsPortfolio } from "./portfolio";
import { srsReads } from "./reads";
import { srsAccount } from "./registrar";
import { srsWrites } from "./writes";

export const srsSettings = z.object({
  url: z.string(),
  registrarId: z.string(),
  /** Armoured. */
  registryKeys: z.array(z.string()),
  /** The registry's CA, as PEM. */
  certificate: z.string().optional(),
  timeoutMs: z.number(),
  version: z.string().optional(),
  allowLegacy: z.boolean().default(false),
});

/** Armoured and unlocked, so it is only ever stored sealed. */
export const srsCredentials = z.object({ signingKey: z.string() });

export type SrsSettings = z.input<typeof srsSettings>;
export type SrsCredentials = z.input<typeof srsCredentials>;

export async function openSrsRegistry(
  storedSettings: unknown,
  storedCredentials: unknown,
  hooks: Pick<srs.SrsClientOptions, "log" | "beforeSend">,
): Promise<Registry> {
  const settings = srsSettings.parse(storedSettings);
  const { signingKey } = srsCredentials.parse(storedCredentials);
  let client: srs.SrsClient;
  try {
    client = new srs.SrsClient({
      ...settings,
      ...hooks,
      signingKey: await srs.readPrivateKey(signingKey, { allowLegacy: settings.allowLegacy }),
      registryKeys: await srs.readPublicKeys(settings.registryKeys),
    });
  } catch (error) {
    if (!(error instanceof srs.PgpError)) throw error;
    throw new Problem(`The registry connection's key cannot be used. ${error.message}`, { cause: error });
  }
  const { registrarId } = settings;
  return {
    registrarId,
    ...srsReads(client),
    ...srsMessages(client),
    ...srsPortfolio(client),
    ...srsAccount(client, registrarId),
    ...srsBilling(client),
    ...srsWrites(client, registrarId),
    close: () => client.close(),
  };
}
