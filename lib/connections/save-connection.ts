import { addStarterPrices } from "@/lib/billing/set-price";
import { type Actor, audit } from "@/lib/platform/audit";
import { toJson } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { policyFor } from "@/lib/registry/zones";

export interface ConnectionDetails {
  zone: string;
  name: string;
  protocol: string;
  /** Whatever the protocol's adapter needs. Every protocol names our account there in `registrarId`. */
  settings: { registrarId: string };
  credentials: object;
  requestsPerSecond?: number;
}

export interface SavedConnection {
  id: string;
  replaced: boolean;
  /** The zone had no prices, and was given the starter list. */
  starterPrices: boolean;
}

/** Stores a zone's connection, or replaces its details. Without an actor, no audit entry is made. */
export async function saveConnection(
  { db, secrets, clock }: Platform,
  actor: Actor | undefined,
  { zone, name, protocol, settings, credentials, requestsPerSecond }: ConnectionDetails,
): Promise<SavedConnection> {
  if (!policyFor(protocol, zone)) {
    throw new Problem(`Rehita has no rules for .${zone} over ${protocol.toUpperCase()}.`, { field: "zone" });
  }
  const sealedCredentials = secrets.seal(JSON.stringify(credentials));
  const data = { name, protocol, settings: toJson(settings), sealedCredentials, requestsPerSecond };
  const at = await clock.now();

  return db.$transaction(async (tx) => {
    const old = await tx.connection.findFirst({ where: { zones: { some: { name: zone } } } });
    const oldId = (old?.settings as Partial<ConnectionDetails["settings"]> | undefined)?.registrarId;
    if (old && oldId !== settings.registrarId) {
      // Under another account, the registry would have no record of our open writes, and they would go twice.
      const where = { connectionId: old.id };
      if ((await tx.domain.findFirst({ where })) ?? (await tx.operation.findFirst({ where }))) {
        throw new Problem(`This portal's .${zone} domains belong to registrar ${oldId}, not ${settings.registrarId}.`, {
          field: "registrarId",
        });
      }
    }
    const { id } = old
      ? await tx.connection.update({ where: { id: old.id }, data: { ...data, revision: { increment: 1 } } })
      : await tx.connection.create({ data: { ...data, zones: { create: { name: zone } } } });
    if (actor) {
      const summary = `${old ? "Changed" : "Added"} the connection for .${zone}`;
      await audit(tx, { at, actor, event: "connection.save", subject: `connection:${id}`, summary });
    }
    return { id, replaced: Boolean(old), starterPrices: await addStarterPrices(tx, zone) };
  });
}
