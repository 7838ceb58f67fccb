import { expect } from "vitest";
import { bulkAction } from "@/lib/bulk/actions/bulk-action";
import { createBulkJob } from "@/lib/bulk/actions/create-bulk-job";
import { findNames } from "@/lib/portfolio/domains/find-names";
import { runsOf } from "@/lib/registry/routines/note-run";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { openShop } from "@/testing/api";
import { BulkDesk } from "@/testing/bulk";
import { srsTest, staff } from "@/testing/fixtures";
import { silenceRegistry } from "@/testing/silent-registry";
import { until } from "@/testing/until";
import { startWorker } from "./worker";

// The sandbox has one EPP server, so the SRS is the registry that answers.
const test = srsTest.extend<{ zones: string[] }>({ zones: ({}, use) => use(["example", "nz"]) });

const named = (count: number, ending: string) => Array.from({ length: count }, (_, at) => `kea-${at}.${ending}`);

test("a registry that never answers, with 70 writes queued for it, holds up no other", async ({ portal, desk, us }) => {
  const { db } = portal;
  const bulk = new BulkDesk(desk, us);
  const shop = await openShop(portal);
  await desk.register("weka.example");
  const { id: customerId } = await desk.customer({ key: "default" });
  const action = bulkAction.parse({ type: "register", termMonths: 12, customerId });
  const create = (names: string[]) => createBulkJob(portal, staff, { action, rows: names.map((name) => ({ name })) });
  const reach = ({ id }: { id: string }, state: string) =>
    until(async () => (await bulk.view({ id })).state === state, `a job to be ${state}`);

  const stuck = await bulk.checked(await create(named(70, "example")));
  const silent = await silenceRegistry(portal, "example");
  const { connectionId } = silent;
  await bulk.start(stuck);
  await bulk.feed();
  const stuckPreview = await create(["tui.example"]);
  const out = () => db.operation.count({ where: { connectionId, claim: { not: null }, attempts: 1 } });

  const worker = await startWorker(portal);
  try {
    await until(async () => silent.accepted() > 0 && (await out()) === 50, "the first batch to hang");
    const { expiresAt } = await desk.domain("weka.example");
    const renewing = shop.post("/domains/weka.example/renewals", { termMonths: 12, currentExpiry: expiresAt });
    const findingEverywhere = findNames(portal, "kea.nz");

    const job = await create(named(5, "nz"));
    await reach(job, "ready");
    await bulk.start(job);
    await reach(job, "finished");
    expect((await bulk.view(job)).counts.done).toBe(5);

    await us.renew("kea-0.nz");
    await until(async () => (await desk.domain("kea-0.nz")).expiresAt > expiresAt, "a poll to bring the renewal");
    expect((await findNames(portal, "kea-0.nz", "nz")).results[0]).toMatchObject({ name: "kea-0.nz", status: "ours" });
    expect((await findingEverywhere).fault?.reason).toContain("some endings are left out");
    expect(await renewing).toMatchObject({ status: 202, body: { state: "queued" } });
    await listAttention(portal);

    // A night's work is done for one connection, and still to do for the other.
    const nz = (await desk.domain("kea-0.nz")).connectionId;
    const rules = await db.routine.findUnique({ where: { name: "read zones’ rules" } });
    expect([rules?.ranFor, Object.keys(runsOf(rules))]).toEqual([null, [nz]]);

    // Through all of that, no call to the silent registry has ended.
    expect(await db.registryError.count({ where: { connectionId } })).toBe(0);
    expect(await out()).toBe(51);
    expect(await bulk.view(stuckPreview)).toMatchObject({ state: "checking", holdUp: null });
    expect((await bulk.view(stuck)).counts).toMatchObject({ underWay: 70, done: 0 });

    silent.wake();
    await reach(stuck, "finished");
    expect((await bulk.view(stuck)).counts.done).toBe(70);
  } finally {
    silent.close();
    await worker.stop();
  }
});
