import { can } from "@/lib/office/access/permissions";
import { audit } from "@/lib/platform/audit";
import type { SyncRun } from "@/lib/platform/database";
import { type JobKind, noInputOrResult, noteProgress } from "@/lib/platform/jobs/job";
import type { Portal } from "@/lib/registry/operations/portal";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import { lookUpMissingDomains, lookUpMissingHandles } from "./look-up-missing";
import { countByName, readByName } from "./read-by-name";
import { startSweeps } from "./sweep";

const lookUps = { missingHandles: lookUpMissingHandles, missingDomains: lookUpMissingDomains };
const byName = { handles: readByName, domains: readByName };

export const syncKind: JobKind<object, object, Portal> = {
  name: "sync",
  ...noInputOrResult,
  mayStop: (role) => can(role, "sync:run"),
  // The step in hand may be waiting for a registry that hangs.
  stopsAtOnce: true,

  // One step takes many pages, since a sweep reads ahead.
  async step(portal, { id: jobId, total }, signal) {
    const { db } = portal;
    let run: SyncRun | undefined = await db.syncRun.findUniqueOrThrow({ where: { jobId } });
    const lists = connectionCan(await servedZones(db), run.connectionId, "listPortfolio");
    const steps = { ...lookUps, ...(lists ? startSweeps() : byName) };
    if (total === null) {
      const registry = await portal.registries.get(run.connectionId);
      const total = lists ? ((await registry.countHoldings()) ?? 0) : await countByName(portal, run);
      await noteProgress(db, jobId, { total });
    }
    while (run && !signal.aborted) {
      run = await steps[run.phase](portal, await portal.registries.get(run.connectionId), run);
    }
    return run ? "later" : "done";
  },

  async onStop(tx, { id: jobId }, actor, at) {
    const { connectionId } = await tx.syncRun.findUniqueOrThrow({ where: { jobId } });
    await audit(tx, {
      at,
      actor,
      event: "sync.stop",
      subject: `connection:${connectionId}`,
      summary: "Stopped a sync",
    });
  },

  async onEnd(tx, { id: jobId }) {
    const { id: runId } = await tx.syncRun.findUniqueOrThrow({ where: { jobId } });
    await tx.syncSighting.deleteMany({ where: { runId } });
    await tx.syncListed.deleteMany({ where: { runId } });
  },
};
