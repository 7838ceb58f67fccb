import { Problem } from "@/lib/platform/problem";
import { unlistedPortfolio } from "@/lib/registry/adapters/reads";
import * as core from "@/lib/registry/protocols/core";
import type { Registry } from "@/lib/registry/registry";
import { coreBilling } from "./costs";
import type { Link } from "./link";
import { coreMessages } from "./notifications";
import { coreReads } from "./reads";
import { coreCredentials, coreSettings } from "./settings";
import { coreWrites } from "./writes";

type Context = Pick<Link, "db" | "connectionId"> & Pick<core.CoreClientOptions, "beforeSend">;

/** The caller closes it. */
export async function openCoreClient(
  storedSettings: unknown,
  storedCredentials: unknown,
  beforeSend?: Context["beforeSend"],
): Promise<core.CoreClient> {
  const settings = coreSettings.parse(storedSettings);
  try {
    return new core.CoreClient({
      transport: core.tcpTransport(settings),
      registrarId: settings.registrarId,
      signingKey: await core.readSigningKey(coreCredentials.parse(storedCredentials).signingKey),
      registryKeys: await core.readVerifyingKeys(settings.registryKeys),
      timeoutMs: settings.timeoutMs,
      beforeSend,
    });
  } catch (error) {
    if (!(error instanceof core.PgpError)) throw error;
    throw new Problem(`The registry connection's key cannot be used. ${error.message}`, { cause: error });
  }
}

export async function openCoreRegistry(settings: unknown, credentials: unknown, context: Context): Promise<Registry> {
  const { registrarId, unitCents, listen } = coreSettings.parse(settings);
  const { db, connectionId, beforeSend } = context;
  const client = await openCoreClient(settings, credentials, beforeSend);
  const link: Link = { client, db, connectionId, registrarId, unitCents };
  const { stopListening, ...messages } = coreMessages(link, listen);

  return {
    registrarId,
    ...coreReads(link),
    ...messages,
    ...coreBilling(link),
    ...coreWrites(link),
    ...unlistedPortfolio,
    retire() {
      stopListening();
      client.hangUpWhenIdle();
    },
    close() {
      stopListening();
      client.close();
    },
  };
}
