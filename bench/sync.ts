import { commandActor } from "@/cli/command-actor";
import { spellNumber } from "@/lib/platform/spell-count";
import { openSync } from "@/lib/portfolio/sync/start-sync";
import { SWEEP_PAGE_SIZE } from "@/lib/portfolio/sync/sweep";
import { allFields } from "@/lib/registry/adapters/srs/reads";
import { peakMegabytesOf } from "@/testing/memory";
import { type Cost, requireCount, seconds, waitUntil } from "./measure";
import { fillRegistry } from "./portfolio";
import { atMost, peakMemory, type Result } from "./results";
import { type Rig, stopRun } from "./rig";

async function firstSync(rig: Rig, size: number): Promise<Cost> {
  const { portal, env, connectionId } = await rig.newSite();
  const worker = await rig.serve("worker", env);
  const { id } = await openSync(portal, commandActor, { connectionId, reportOnly: false });
  const took = await seconds(() =>
    waitUntil(() => portal.db.syncRun.findFirst({ where: { id, job: { state: "done" } } })),
  );
  requireCount("domains", await portal.db.domain.count(), size);
  const megabytes = peakMegabytesOf(worker.child.pid ?? 0);
  await stopRun(worker);
  return { seconds: took, megabytes };
}

export async function benchSync(rig: Rig): Promise<Result[]> {
  const [few, many] = [rig.size(10_000), rig.size(100_000)];
  await fillRegistry(rig, 1, few);
  const small = await firstSync(rig, few);
  await fillRegistry(rig, few + 1, many);
  const large = await firstSync(rig, many);

  let read = 0;
  const against = await seconds(async () => {
    const query = { Action: "DomainDetailsQry", FieldList: allFields, MaxResults: SWEEP_PAGE_SIZE } as const;
    for await (const { Domain } of rig.client.pages(query)) read += Domain.length;
  });
  requireCount("domains read", read, many);

  const work = `First sync of ${spellNumber(many)} domains`;
  const memory = { unit: "MB", ours: large.megabytes, against: small.megabytes } as const;
  return [
    atMost(1.5, { work: `${work}, against only reading them`, unit: "s", ours: large.seconds, against }),
    atMost(1.3, { work: `${work}: memory, against a tenth as many`, ...memory }),
    peakMemory(`${work}: the worker’s memory`, large.megabytes),
  ];
}
