import { z } from "zod";
import type { Staff } from "@/lib/office/access/sessions";
import { DAY_MS } from "@/lib/platform/calendar";
import { readJob } from "@/lib/platform/jobs/job";
import { stopJob } from "@/lib/platform/jobs/run-job";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { jobKinds } from "./kinds";

export const stopInput = z.object({ id: z.guid() });

export async function stopAnyJob(portal: Portal, staff: Staff, { id }: z.output<typeof stopInput>): Promise<void> {
  const job = await portal.db.job.findUnique({ where: { id } });
  const kind = jobKinds.find(({ name }) => name === job?.kind);
  if (!job || !kind) throw new Problem("There is no such job. It may have been discarded.");
  if (!kind.mayStop?.(staff.role, readJob(kind, job))) {
    throw new Problem("Your role cannot stop this. Ask an admin if you need to.");
  }
  await stopJob(portal, kind, staff, id);
}

export async function forgetOldJobs({ db, clock }: Portal): Promise<void> {
  const now = (await clock.now()).getTime();
  for (const { name, keptDays } of jobKinds) {
    if (keptDays)
      await db.job.deleteMany({ where: { kind: name, endedAt: { lt: new Date(now - keptDays * DAY_MS) } } });
  }
}
