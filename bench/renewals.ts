import { randomUUID } from "node:crypto";
import { commandActor } from "@/cli/command-actor";
import { buildPreview } from "@/lib/bulk/build-preview";
import { createBulkJob } from "@/lib/bulk/create-bulk-job";
import { startBulkJob } from "@/lib/bulk/start-bulk-job";
import type { Action } from "@/lib/protocols/srs";
import { chunks } from "@/lib/registry/batches";
import { peakMegabytesOf } from "@/testing/memory";
import { requireCount, seconds, waitUntil } from "./measure";
import { fillPortal, fillRegistry, settleDatabase } from "./portfolio";
import { atMost, peakMemory, type Result } from "./results";
import { type Rig, stopRun } from "./rig";

/** As the journal sends them. */
const BATCH_SIZE = 50;

export async function benchRenewals(rig: Rig): Promise<Result[]> {
  const size = rig.size(10_000);
  const site = await rig.newSite();
  const { portal } = site;
  const { db } = portal;
  await fillRegistry(rig, 1, size);
  // A worker's first start runs the nightly routines, which here find nothing to do.
  const worker = await rig.serve("worker", site.env);
  await waitUntil(() => db.routine.findUnique({ where: { name: "nightly sync" } }));
  await fillPortal(site, size, "active");
  await settleDatabase(site);

  const rows = await db.domain.findMany({ select: { name: true } });
  const action = { type: "renew", termMonths: 12, ifSetToCancel: "skip" } as const;
  const { id } = await createBulkJob(portal, commandActor, { action, rows });
  await buildPreview(portal, id);
  await waitUntil(() => db.bulkJob.findFirst({ where: { id, state: { not: "checking" } } }));
  const ours = await seconds(async () => {
    await startBulkJob(portal, commandActor, { jobId: id, reason: "The bench" });
    await waitUntil(() => db.bulkJob.findFirst({ where: { id, state: "finished" } }));
  });
  requireCount("renewals charged", await db.charge.count({ where: { kind: "renewal" } }), size);
  const megabytes = peakMegabytesOf(worker.child.pid ?? 0);
  await stopRun(worker);

  const renewal = ({ name }: { name: string }): Action<"DomainUpdate"> => ({
    ...{ Action: "DomainUpdate", ActionId: randomUUID() },
    ...{ DomainNameFilter: [name], Renew: true, Term: 12 },
  });
  const against = await seconds(async () => {
    for (const some of chunks(rows, BATCH_SIZE)) {
      const results = await rig.client.batch(some.map(renewal));
      requireCount("renewals done", results.filter(({ ok }) => ok).length, some.length);
    }
  });
  const work = `Renewing ${size.toLocaleString("en-NZ")} domains`;
  return [
    atMost(2, { work: `${work}, against the bare client`, unit: "s", ours, against }),
    peakMemory(`${work}: the worker’s memory`, megabytes),
  ];
}
