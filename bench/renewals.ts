import { randomUUID } from "node:crypto";
import { commandActor } from "@/cli/command-actor";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { createBulkJob } from "@/lib/bulk/actions/create-bulk-job";
import { startBulkJob } from "@/lib/bulk/actions/start-bulk-job";
import { runJob } from "@/lib/platform/jobs/run-job";
import { inBatches } from "@/lib/platform/lists";
import { spellNumber } from "@/lib/platform/spell-count";
import { allFields } from "@/lib/registry/adapters/srs/reads";
import { openStates } from "@/lib/registry/operations/journal";
import type { Action } from "@/lib/registry/protocols/srs";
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
  await runJob(portal, bulkKind, id);
  const ours = await seconds(async () => {
    await startBulkJob(portal, commandActor, { jobId: id, reason: "The bench" });
    await waitUntil(() => db.job.findFirst({ where: { id, state: "done" } }));
    await waitUntil(async () => (await db.operation.count({ where: { state: { in: openStates } } })) === 0);
  });
  requireCount("renewals charged", await db.charge.count({ where: { kind: "renewal" } }), size);
  const megabytes = peakMegabytesOf(worker.child.pid ?? 0);
  await stopRun(worker);

  const bare = await renewBare(
    rig,
    rows.map(({ name }) => name),
  );
  const work = `Renewing ${spellNumber(size)} domains`;
  return [
    atMost(2, { work: `${work}, against the same batches from the bare client`, unit: "s", ours, against: bare.all }),
    atMost(2, { work: `${work}, against only the batches that renew`, unit: "s", ours, against: bare.renewing }),
    peakMemory(`${work}: the worker’s memory`, megabytes),
  ];
}

/** The journal reads each domain first, and afterwards puts back the term, which an SRS renewal resets. In seconds. */
async function renewBare({ client }: Rig, names: string[]): Promise<{ all: number; renewing: number }> {
  async function update(some: string[], Renew?: true): Promise<void> {
    const results = await client.batch(
      some.map((name): Action<"DomainUpdate"> => ({
        ...{ Action: "DomainUpdate", ActionId: randomUUID() },
        ...{ DomainNameFilter: [name], Renew, Term: 12 },
      })),
    );
    requireCount("writes done", results.filter(({ ok }) => ok).length, some.length);
  }
  let renewing = 0;
  const all = await seconds(async () => {
    for (const some of inBatches(names, BATCH_SIZE)) {
      const read = await client.send({ Action: "DomainDetailsQry", DomainNameFilter: some, FieldList: allFields });
      requireCount("domains read", read.ok ? read.response.Domain.length : 0, some.length);
      renewing += await seconds(() => update(some, true));
      await update(some);
    }
  });
  return { all, renewing };
}
