import { audit, portalActor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import { type Domain, Prisma } from "@/lib/platform/database";
import { tryEach } from "@/lib/platform/lists";
import { cacheDomains, markGone } from "@/lib/portfolio/domains/cache-domains";
import { departureOf } from "@/lib/portfolio/domains/departure";
import { statusChange } from "@/lib/portfolio/sync/compare-records";
import { readDespiteFaults } from "@/lib/portfolio/sync/read-despite-faults";
import { findBusy } from "@/lib/portfolio/sync/record-step";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { ServedZone } from "@/lib/registry/zones/served-zones";
import { billMovesOf } from "./bill-moves";
import { carryOutChoices } from "./carry-out-choices";
import { cancellationLeadMs, HOUR_MS, namesIn, renewalLeadMs, zonesToTend } from "./timetable";

const PER_BATCH = 50;

type Due = Pick<Domain, "id" | "name" | "unicodeName" | "status" | "registeredAt">;

/** Those that the registry or we are due to act on. Each is looked at hourly around its expiry, and otherwise daily. */
function findDue({ db }: Portal, policy: ZonePolicy, now: Date): Promise<Due[]> {
  const from = (ms: number): Date => new Date(now.getTime() + ms);
  const renews = policy.atExpiry === "renews";
  const toRenew = Prisma.sql`"atExpiry" = 'renew' AND "renewalTermMonths" > ${renews ? policy.terms.minMonths : 0}`;
  return db.$queryRaw<Due[]>`
    WITH due AS (
      SELECT id FROM "Domain" WHERE status = 'active' AND "expiresAt" <= ${from(renewalLeadMs(policy))}
        AND (${toRenew} OR "expiresAt" <= ${now}
          OR ${renews} AND "atExpiry" = 'cancel' AND "expiresAt" <= ${from(cancellationLeadMs(policy))})
      UNION SELECT "domainId" FROM "ExpiryMove" WHERE unwanted
      UNION SELECT id FROM "Domain" WHERE status = 'cancelled'
        AND coalesce("cancelledAt", "changedAt", "expiresAt") <= ${from(-policy.restoreDays * DAY_MS)})
    SELECT d.id, d.name, d."unicodeName", d.status::text, d."registeredAt"
    FROM due JOIN "Domain" d USING (id) LEFT JOIN "ExpiryCheck" c ON c."domainId" = d.id
    WHERE d.name LIKE ${namesIn(policy)} AND d.status IN ('active', 'cancelled') AND (c."checkedAt" IS NULL
      OR c."checkedAt" <= ${from(-20 * HOUR_MS)}
      OR c."checkedAt" <= ${from(-HOUR_MS)} AND d.status = 'active' AND d."expiresAt" > ${from(-2 * DAY_MS)})
    ORDER BY d."expiresAt", d.id LIMIT ${PER_BATCH}`;
}

/** The registry sends no word of a renewal or a release, so each is found by reading. Gives why any could not be read, by its id. */
async function readAgain(
  portal: Portal,
  registry: Registry,
  connectionId: string,
  due: Due[],
  at: Date,
): Promise<Map<string, string>> {
  const { db } = portal;
  const askedAt = portal.clock.real();
  const { records: found, unreadable } = await readDespiteFaults(
    registry,
    due.map(({ name }) => name),
  );
  await cacheDomains(db, connectionId, [...found.values()], { askedAt });
  for (const domain of due.filter(({ name }) => !found.has(name) && !unreadable.has(name))) {
    const subject = `domain:${domain.name}`;
    const status = departureOf(domain, await registry.whois(domain.name));
    await db.$transaction(async (tx) => {
      if ((await findBusy(tx, "domain", [domain.name])).size > 0) return;
      if (!(await markGone(tx, domain.name, status, { observedAt: askedAt }))) return;
      const summary = `Found that ${domain.unicodeName} ${status === "released" ? "has been released" : "is with another registrar"}`;
      const changes = statusChange(domain.status, status);
      await audit(tx, { at, actor: portalActor, event: "domain.refresh", subject, summary, changes });
    });
  }
  return new Map(
    due.filter(({ name }) => unreadable.has(name)).map(({ id, name }) => [id, unreadable.get(name) ?? ""]),
  );
}

async function tendZone(portal: Portal, { connectionId, policy }: ServedZone, signal: AbortSignal): Promise<void> {
  const now = await portal.clock.now();
  for (let due; !signal.aborted && (due = await findDue(portal, policy, now)).length > 0;) {
    const registry = await portal.registries.get(connectionId);
    const ids = due.map(({ id }) => id);
    const unreadable = await readAgain(portal, registry, connectionId, due, now);
    const moves = await portal.db.expiryMove.findMany({ where: { domainId: { in: ids } }, distinct: "domainId" });
    await billMovesOf(
      portal,
      moves.map(({ domainId }) => domainId),
    );
    await carryOutChoices(portal, registry, policy, { ids, unreadable }, now);
  }
}

/** The routine, for every connection or `only` one. */
export async function tendExpiries(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const zones = (await zonesToTend(portal.db)).filter(({ connectionId }) => !only || connectionId === only);
  await tryEach(zones, (zone) => tendZone(portal, zone, signal));
}
