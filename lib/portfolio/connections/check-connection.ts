import type { Actor } from "@/lib/platform/audit";
import { type Connection, Prisma, toJson } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { cacheRegistrar } from "@/lib/portfolio/registrar/cache-registrar";
import { closeBreaker } from "@/lib/registry/breaker";
import type { Fault } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import type { RegistrarRecord } from "@/lib/registry/registrar";
import { openRegistry } from "@/lib/registry/registries";
import { isRegistryUnavailable, type Registry } from "@/lib/registry/registry";
import { type ConnectionInput, describeSealedKey, openCredentials, requireConnection } from "./require-connection";

export type Probe = { ok: true; registrar: RegistrarRecord } | { ok: false; fault: Fault };

/** A connection's own time-out may be minutes, which nobody would wait for a test. */
const PATIENCE_SECONDS = 20;

const noCertificate: Fault = {
  id: "NO_CERTIFICATE",
  message: "Our key has no certificate yet.",
  advice: "Send the certificate request to the registry, and upload the certificate that comes back.",
};

/** One query under a key, on a client of its own, which can be cut off without harming a write. */
export async function probe(
  portal: Portal,
  connection: Connection,
  sealedKey: string,
  stop?: AbortSignal,
): Promise<Probe> {
  let registry: Registry | undefined;
  let gaveUp = false;
  const close = (): void => registry?.close();
  const timer = setTimeout(() => {
    gaveUp = true;
    close();
  }, PATIENCE_SECONDS * 1_000);
  stop?.addEventListener("abort", close);
  try {
    if ((await describeSealedKey(portal, connection, sealedKey)).status === "requested")
      return { ok: false, fault: noCertificate };
    registry = await openRegistry(portal, { ...connection, credentials: openCredentials(portal, sealedKey) });
    return { ok: true, registrar: await registry.readRegistrar() };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (gaveUp) {
      const message = `The registry did not answer within ${PATIENCE_SECONDS} seconds.`;
      const advice = "Check its address, and that the registry lets this server's address through its firewall.";
      return { ok: false, fault: { id: "NO_REPLY", message, advice } };
    }
    const unusable = { id: "KEY_UNUSABLE", message: error.message, advice: "Rotate to a new key." };
    return { ok: false, fault: isRegistryUnavailable(error) ? error.fault : unusable };
  } finally {
    clearTimeout(timer);
    stop?.removeEventListener("abort", close);
    close();
  }
}

/** Stores how a connection answered, unless something asked later has already been stored. */
export async function noteProbe({ db }: Portal, connectionId: string, askedAt: Date, found: Probe): Promise<void> {
  await db.$transaction(async (tx) => {
    await tx.connectionCheck.createMany({ data: { connectionId, checkedAt: askedAt }, skipDuplicates: true });
    const where = { connectionId, checkedAt: { lte: askedAt } };
    const state = found.ok ? { fault: Prisma.DbNull, downSince: null } : { fault: toJson(found.fault) };
    await tx.connectionCheck.updateMany({ where, data: { checkedAt: askedAt, ...state } });
    if (found.ok) await cacheRegistrar(tx, connectionId, found.registrar, askedAt);
    else await tx.connectionCheck.updateMany({ where: { ...where, downSince: null }, data: { downSince: askedAt } });
  });
}

async function check(portal: Portal, connection: Connection, stop?: AbortSignal): Promise<Probe> {
  const askedAt = portal.clock.real();
  const found = await probe(portal, connection, connection.sealedCredentials, stop);
  if (!stop?.aborted) await noteProbe(portal, connection.id, askedAt, found);
  if (found.ok) await closeBreaker(portal, connection);
  return found;
}

export async function testConnection(portal: Portal, _actor: Actor, input: ConnectionInput): Promise<Probe> {
  return check(portal, await requireConnection(portal.db, input.connectionId));
}

/** The routine, for every connection or `only` one. A registry that is down is its finding, not its failure. */
export async function checkConnections(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const connections = await portal.db.connection.findMany({ where: { id: only } });
  await Promise.all(connections.map((connection) => check(portal, connection, signal)));
}
