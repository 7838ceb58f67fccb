import type { JobKind } from "@/lib/platform/jobs/job";
import { runJob } from "@/lib/platform/jobs/run-job";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Routine } from "./routine";

export type AnyJobKind = JobKind<unknown, unknown, Portal>;

/** How the worker runs a kind. Each job is a lane, with its own back-off, so one that hangs holds up no other. */
export function jobRoutine(kind: AnyJobKind): Routine {
  return {
    name: kind.name,
    every: kind.due ? 2 : 0.5,
    waitsFor: `SELECT FROM "Job" WHERE kind = '${kind.name}' AND state = 'running'`,
    async lanes(portal) {
      const running = { where: { kind: kind.name, state: "running" }, select: { id: true, title: true } } as const;
      const jobs = await (kind.due?.(portal) ?? portal.db.job.findMany(running));
      return jobs.map(({ id, title }) => ({ id, name: title }));
    },
    async run(portal, signal, id) {
      if (id) await runJob(portal, kind, id, { signal, ifBusy: "skip" });
    },
  };
}
