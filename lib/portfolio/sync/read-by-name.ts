import type { SyncRun } from "@/lib/platform/database";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import { handlesNamedBy } from "@/lib/portfolio/handles/cache-handles";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import { readDespiteFaults } from "./read-despite-faults";
import { reconcileDomains, reconcileHandles } from "./reconcile";
import { type Difference, recordStep } from "./record-step";

const NAMES_PER_STEP = 50;

const NOT_OURS = "It is on the list, but the registry does not show it as ours.";

function unread(name: string, why: string): Difference {
  return { subject: `domain:${name}`, kind: "unreadable", changes: [{ field: "Why", before: null, after: why }] };
}

/**
 * Where a registry cannot list our portfolio, reads the next of the names that we hold or were given, and the handles
 * among their contacts. A name that we hold and the registry does not give is left for the look-up of the missing.
 */
export async function readByName(portal: Portal, registry: Registry, run: SyncRun): Promise<SyncRun | undefined> {
  const { db } = portal;
  const runId = run.id;
  const next = await db.$queryRaw<{ name: string }[]>`
    (SELECT name FROM "Domain" WHERE "connectionId" = ${run.connectionId}::uuid AND status IN ('active', 'cancelled')
      AND name > ${run.lookedUpTo} ORDER BY name LIMIT ${NAMES_PER_STEP})
    UNION (SELECT name FROM "SyncListed" WHERE "runId" = ${runId} AND name > ${run.lookedUpTo}
      ORDER BY name LIMIT ${NAMES_PER_STEP})
    ORDER BY name LIMIT ${NAMES_PER_STEP}`;
  const names = next.map(({ name }) => name);
  const askedAt = portal.clock.real();
  const { records: domains, unreadable } = await readDespiteFaults(registry, names);

  const used = handlesNamedBy([...domains.values()]);
  const seen = await db.syncSighting.findMany({
    where: { runId, subject: { in: [...used].map((id) => `handle:${id}`) } },
  });
  for (const { subject } of seen) used.delete(subject.slice("handle:".length));
  const handles = await registry.readHandles([...used]);

  return recordStep(portal, run, askedAt, async (comparing) => {
    const { tx } = comparing;
    const lookedUpTo = names.at(-1);
    if (lookedUpTo === undefined) {
      await tx.syncListed.deleteMany({ where: { runId } });
      return { differences: [], cursor: { phase: "missingHandles", lookedUpTo: "" } };
    }
    const subjects = [
      ...[...domains.keys(), ...unreadable.keys()].map((name) => `domain:${name}`),
      ...[...handles.keys()].map((id) => `handle:${id}`),
    ];
    await tx.syncSighting.createMany({ skipDuplicates: true, data: subjects.map((subject) => ({ runId, subject })) });
    const absent = names.filter((name) => !domains.has(name) && !unreadable.has(name));
    const held = (await tx.domain.findMany({ where: { name: { in: absent } } })).filter(isHeld).map(({ name }) => name);
    const differences = [
      ...(await reconcileHandles(comparing, [...handles.values()])),
      ...(await reconcileDomains(comparing, [...domains.values()])),
      ...absent.filter((name) => !held.includes(name)).map((name) => unread(name, NOT_OURS)),
      ...[...unreadable].map(([name, why]) => unread(name, why)),
    ];
    const counted = { domains: { increment: domains.size }, handles: { increment: handles.size } };
    return { differences, cursor: { ...counted, phase: "domains", lookedUpTo } };
  });
}

/** The domains that it will read, and the handles that are known so far. */
export async function countByName({ db }: Portal, { id, connectionId }: SyncRun): Promise<number> {
  const [row] = await db.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int AS count FROM (
      SELECT name FROM "Domain" WHERE "connectionId" = ${connectionId}::uuid AND status IN ('active', 'cancelled')
      UNION SELECT name FROM "SyncListed" WHERE "runId" = ${id}) names`;
  return (row?.count ?? 0) + (await db.handle.count({ where: { connectionId } }));
}
