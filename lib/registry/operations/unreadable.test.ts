import { expect } from "vitest";
import { readWarnings } from "@/lib/channels/api/read-warnings";
import type { Operation } from "@/lib/platform/database";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import { listTransfersIn } from "@/lib/portfolio/transfers/list-transfers";
import { type Desk, staff, test } from "@/testing/fixtures";
import { getOperationDetail } from "./get-operation";
import { settleReview, withdrawOperation } from "./intervene";
import { listOperations } from "./list-operations";
import type { Portal } from "./portal";
import { queue } from "./queue";

const name = "kea.co.nz";

async function queueRenewal(portal: Portal, desk: Desk, name: string): Promise<Operation> {
  const currentExpiry = (await desk.domain(name)).expiresAt.toISOString();
  return queue(portal, { actor: staff, key: crypto.randomUUID(), request: {}, background: true }, (draft) =>
    planRenewal(draft, { name, termMonths: 12, currentExpiry }),
  );
}

test.for([{ input: { price: "free" } }, { write: { type: "renewDomain" } }, { kind: "domain.forgotten" }])(
  "an unsent operation with %j is refused, and its batch and its domain go on",
  async (data, { desk, portal, us }) => {
    await desk.register(name);
    await desk.register("weka.nz");
    const { id } = await queueRenewal(portal, desk, name);
    await queueRenewal(portal, desk, "weka.nz");
    await queueRenewal(portal, desk, name);
    await portal.db.operation.update({ where: { id }, data });

    await desk.work();

    const { rows } = await listOperations(portal, { state: "refused" });
    expect(rows).toMatchObject([{ id, fault: { id: "UNREADABLE" } }]);
    expect((await us.charges()).filter(({ type }) => type === "Renew")).toHaveLength(2);
    expect(await desk.charges()).toHaveLength(4);
  },
);

test("one that may have reached the registry waits for a person", async ({ desk, portal, sandbox }) => {
  await desk.register(name);
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const { id } = await desk.renew(name);
  await portal.db.operation.update({ where: { id }, data: { input: {} } });

  await desk.work();

  expect(await getOperationDetail(portal, id)).toMatchObject({ state: "review", fault: { id: "UNREADABLE" } });
  const review = { operationId: id, note: "Looked" };
  await expect(settleReview(portal, staff, { ...review, decision: "done" })).rejects.toThrow(/cannot read/);
  expect((await settleReview(portal, staff, { ...review, decision: "notDone" })).state).toBe("refused");
  expect(await desk.charges()).toHaveLength(1);
});

test("one can still be listed, opened and withdrawn", async ({ desk, portal }) => {
  await desk.register(name);
  const { id } = await queueRenewal(portal, desk, name);
  const spoil = (kind: string) => portal.db.operation.update({ where: { id }, data: { kind, input: [], write: [] } });

  await spoil("domain.transferIn");
  expect((await listTransfersIn(portal, "in", {})).rows).toMatchObject([{ id, customer: null }]);
  await spoil("domain.update");
  expect((await readWarnings(portal.db, (await listOperations(portal, {})).rows)).has(id)).toBe(false);
  await spoil("domain.renew");
  expect(await getOperationDetail(portal, id)).toMatchObject({ canWithdraw: true });
  expect((await withdrawOperation(portal, staff, { operationId: id })).state).toBe("refused");
});
