import { z } from "zod";
import type { Connection, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { KeyFacts } from "@/lib/registry/connection-setup";
import { setupFor } from "@/lib/registry/setups";

export const connectionInput = z.object({ connectionId: z.guid("Choose a connection.") });
export type ConnectionInput = z.output<typeof connectionInput>;

export async function requireConnection(db: Transaction, id: string): Promise<Connection> {
  const connection = await db.connection.findUnique({ where: { id } });
  if (!connection) throw new Problem("There is no such connection.");
  return connection;
}

export function openCredentials({ secrets }: Platform, sealed: string): object {
  return JSON.parse(secrets.open(sealed)) as object;
}

/** The public facts of a sealed private key. */
export function describeSealedKey(
  platform: Platform,
  { protocol, settings }: Pick<Connection, "protocol"> & { settings: unknown },
  sealed: string,
): Promise<KeyFacts> {
  return setupFor(protocol).ourKey(settings, openCredentials(platform, sealed), platform.clock.real());
}
