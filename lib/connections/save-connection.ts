import { addStarterPrices } from "@/lib/billing/set-price";
import { type Actor, audit, type Change } from "@/lib/platform/audit";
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
  /** Left out, the stored ones stay. */
  credentials?: object;
  requestsPerSecond?: number;
}

export interface SavedConnection {
  id: string;
  replaced: boolean;
  /** The zone had no prices, and was given the starter list. */
  starterPrices: boolean;
}

/** A save that comes from a form. */
export interface ConnectionEdit {
  /** The revision that the form opened with, or null if the zone had no connection. */
  revision: number | null;
  changes: Change[];
}

/** Stores a zone's connection, or replaces its details. Without an actor, no audit entry is made. */
export async function saveConnection(
  { db, secrets, clock }: Platform,
  actor: Actor | undefined,
  { zone, name, protocol, settings, credentials, requestsPerSecond }: ConnectionDetails,
  edit?: ConnectionEdit,
): Promise<SavedConnection> {
  if (!policyFor(protocol, zone)) {
    throw new Problem(`Rehita has no rules for .${zone} over ${protocol.toUpperCase()}.`, { field: "zone" });
  }
  const sealedCredentials = credentials && secrets.seal(JSON.stringify(credentials));
  const data = { name, protocol, settings: toJson(settings), sealedCredentials, requestsPerSecond };
  const at = await clock.now();

  return db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`zone ${zone}`}, 0))`;
    const old = await tx.connection.findFirst({ where: { zones: { some: { name: zone } } } });
    if (edit && edit.revision !== (old?.revision ?? null)) {
      const what = edit.revision === null ? "already has a connection" : "was changed after you opened this form";
      throw new Problem(`.${zone} ${what}. Reload the page to see it.`);
    }
    const oldId = (old?.settings as Partial<ConnectionDetails["settings"]> | undefined)?.registrarId;
    if (old && oldId !== settings.registrarId) {
      // Under another account, the registry would have no record of our open writes, and they would go twice.
      const where = { connectionId: old.id };
      if ((await tx.domain.findFirst({ where })) ?? (await tx.operation.findFirst({ where }))) {
        throw new Problem(`This portal's .${zone} domains belong to registrar ${oldId}, not ${settings.registrarId}.`, {
          field: edit ? "values.registrarId" : "registrarId",
        });
      }
      await tx.registrarAccount.deleteMany({ where });
    }
    if (!old && !sealedCredentials) throw new Error("A new connection needs credentials");
    const { id } = old
      ? await tx.connection.update({ where: { id: old.id }, data: { ...data, revision: { increment: 1 } } })
      : await tx.connection.create({
          data: { ...data, sealedCredentials: sealedCredentials ?? "", zones: { create: { name: zone } } },
        });
    // What the old settings gave says nothing of the new ones.
    if (edit?.changes.length) await tx.connectionCheck.deleteMany({ where: { connectionId: id } });
    if (actor) {
      const summary = `${old ? "Changed" : "Added"} the connection for .${zone}`;
      await audit(tx, {
        at,
        actor,
        event: "connection.save",
        subject: `connection:${id}`,
        summary,
        changes: edit?.changes,
      });
    }
    return { id, replaced: Boolean(old), starterPrices: await addStarterPrices(tx, zone) };
  });
}
