import type { SyncRun } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import { tryEach } from "@/lib/platform/lists";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import { lookUpMissingDomains, lookUpMissingHandles } from "./look-up-missing";
import { countByName, readByName } from "./read-by-name";
import { startSweeps } from "./sweep";

const lookUps = { missingHandles: lookUpMissingHandles, missingDomains: lookUpMissingDomains };
const byName = { handles: readByName, domains: readByName };

interface Options {
  signal: AbortSignal;
  /** What to do if another process is working on it. */
  ifBusy: "wait" | "skip";
  /** Called after each step has been committed. */
  onStep?: (run: SyncRun) => unknown;
}

/** Carries a sync on from its cursor. If it fails, it stays open and says why, and the next call resumes it. */
export async function runSync(portal: Portal, id: number, { signal, ifBusy, onStep }: Options): Promise<SyncRun> {
  const { db } = portal;
  const where = { id };
  await exclusively(portal, `sync ${id}`, ifBusy, async () => {
    let run = await db.syncRun.findUniqueOrThrow({ where });
    const lists = connectionCan(await servedZones(db), run.connectionId, "listPortfolio");
    const steps = { ...lookUps, ...(lists ? startSweeps() : byName) };
    try {
      while (run.state === "running" && !signal.aborted) {
        const registry = await portal.registries.get(run.connectionId);
        if (run.expected === null) {
          const expected = lists ? ((await registry.countHoldings()) ?? 0) : await countByName(portal, run);
          run = await db.syncRun.update({ where, data: { expected } });
        }
        run = await steps[run.phase](portal, registry, run);
        await onStep?.(run);
      }
    } catch (error) {
      const failure = error instanceof Problem ? error.message : "Rehita met a fault of its own.";
      await db.syncRun.updateMany({ where: { id, state: "running" }, data: { failure } });
      throw error;
    }
  });
  return db.syncRun.findUniqueOrThrow({ where });
}

/** Works on the open sync of every connection, or of `only` one. */
export async function runOpenSyncs(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const open = await portal.db.syncRun.findMany({
    where: { state: "running", connectionId: only },
    select: { id: true },
  });
  await tryEach(open, ({ id }) => runSync(portal, id, { signal, ifBusy: "skip" }));
}
