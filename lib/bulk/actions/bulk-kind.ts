import { can } from "@/lib/office/access/permissions";
import { audit } from "@/lib/platform/audit";
import { type JobKind, noInputOrResult } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { checkNextRows } from "./build-preview";
import { advanceJob, closeRows } from "./run-bulk-jobs";

/** It works out its preview, waits for a person to start it, and then feeds its rows to the journal. */
export const bulkKind: JobKind<object, object, Portal> = {
  name: "bulk jobs",
  ...noInputOrResult,
  mayStop: (role) => can(role, "domains:write"),

  async step(portal, { id }) {
    const job = await portal.db.bulkJob.findUniqueOrThrow({ where: { id } });
    return job.startedAt ? advanceJob(portal, id) : checkNextRows(portal, job);
  },

  // Whatever has left for the registry is still settled, and charged if it was done.
  settle: (portal, { id }) => advanceJob(portal, id),

  async onStop(tx, { id }, actor, at) {
    const { startedAt, reason } = await tx.bulkJob.findUniqueOrThrow({ where: { id } });
    if (!startedAt) throw new Problem("This is only a preview, so it can only be discarded.");
    const summary = `Stopped a bulk job, whose reason was: ${reason}`;
    await audit(tx, { at, actor, event: "bulk.stop", subject: `bulk:${id}`, summary });
  },

  onEnd: closeRows,
};
