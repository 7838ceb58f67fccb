import type { SyncRun } from "@/lib/platform/database";
import { markGone } from "@/lib/portfolio/domains/cache-domains";
import { departureOf } from "@/lib/portfolio/domains/departure";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import type { DomainRecord, HandleRecord, Whois } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import { statusChange } from "./compare-records";
import { reconcileDomains, reconcileHandles } from "./reconcile";
import { type Comparing, type Difference, findBusy, recordStep } from "./record-step";

const LOOK_UPS_PER_STEP = 20;

/** Asks by name for some domains that the sweep did not list, until none is left. A sweep alone never marks one gone. */
export async function lookUpMissingDomains(
  portal: Portal,
  registry: Registry,
  run: SyncRun,
): Promise<SyncRun | undefined> {
  const missing = await portal.db.$queryRaw<{ name: string }[]>`
    SELECT name FROM "Domain" d
    WHERE "connectionId" = ${run.connectionId}::uuid AND status IN ('active', 'cancelled') AND name > ${run.lookedUpTo}
      AND NOT EXISTS (SELECT FROM "SyncSighting" WHERE "runId" = ${run.id} AND subject = 'domain:' || d.name)
    ORDER BY name LIMIT ${LOOK_UPS_PER_STEP}`;
  const last = missing.at(-1);
  if (!last) return undefined;
  const askedAt = portal.clock.real();
  const found: DomainRecord[] = [];
  const gone = new Map<string, Whois | undefined>();
  for (const { name } of missing) {
    const record = (await registry.readDomains([name])).get(name);
    if (record) found.push(record);
    else gone.set(name, await registry.whois(name));
  }

  return recordStep(portal, run, askedAt, async (comparing) => {
    const differences = [...(await reconcileDomains(comparing, found)), ...(await markDepartures(comparing, gone))];
    return { differences, cursor: { lookedUpTo: last.name, domains: { increment: found.length } } };
  });
}

async function markDepartures(
  { tx, run, askedAt }: Comparing,
  gone: Map<string, Whois | undefined>,
): Promise<Difference[]> {
  const names = [...gone.keys()];
  const busy = await findBusy(tx, "domain", names);
  const differences: Difference[] = [];
  for (const domain of await tx.domain.findMany({ where: { name: { in: names }, observedAt: { lte: askedAt } } })) {
    const subject = `domain:${domain.name}`;
    if (busy.has(domain.name) || !isHeld(domain)) continue;
    const kind = departureOf(domain, gone.get(domain.name));
    if (run.reportOnly || (await markGone(tx, domain.name, kind, { observedAt: askedAt }))) {
      differences.push({ subject, kind, changes: statusChange(domain.status, kind) });
    }
  }
  return differences;
}

/** The registry deletes unused handles without telling us. */
export async function lookUpMissingHandles(
  portal: Portal,
  registry: Registry,
  run: SyncRun,
): Promise<SyncRun | undefined> {
  const { connectionId } = run;
  const missing = await portal.db.$queryRaw<{ handleId: string }[]>`
    SELECT "handleId" FROM "Handle" h
    WHERE "connectionId" = ${connectionId}::uuid AND "handleId" > ${run.lookedUpTo}
      AND NOT EXISTS (SELECT FROM "SyncSighting" WHERE "runId" = ${run.id} AND subject = 'handle:' || h."handleId")
    ORDER BY "handleId" LIMIT ${LOOK_UPS_PER_STEP}`;
  const ids = missing.map(({ handleId }) => handleId);
  const askedAt = portal.clock.real();
  const records = await registry.readHandles(ids);
  const found: HandleRecord[] = ids.flatMap((id) => records.get(id) ?? []);

  return recordStep(portal, run, askedAt, async (comparing) => {
    const { tx } = comparing;
    const differences = await reconcileHandles(comparing, found);
    const busy = await findBusy(tx, "handle", ids);
    for (const handleId of ids.filter((id) => !records.has(id) && !busy.has(id))) {
      const where = { connectionId, handleId, observedAt: { lte: askedAt } };
      const count = run.reportOnly ? await tx.handle.count({ where }) : (await tx.handle.deleteMany({ where })).count;
      if (count > 0) differences.push({ subject: `handle:${handleId}`, kind: "deleted", changes: [] });
    }
    const lookedUpTo = ids.at(-1);
    if (lookedUpTo === undefined) return { differences, cursor: { phase: "missingDomains", lookedUpTo: "" } };
    return { differences, cursor: { lookedUpTo, handles: { increment: found.length } } };
  });
}
