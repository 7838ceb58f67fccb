import { expect } from "vitest";
import type { Prisma } from "@/lib/platform/database";
import { never, test } from "@/testing/fixtures";
import { pruneOldRecords } from "./prune-old-records";

const DAY = 86_400;

test("old evidence and messages go, unless they are still needed", async ({ portal, desk, sandbox, clock }) => {
  const { db } = portal;
  const settled = await desk.register("kea.nz");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const open = await desk.renew("kea.nz");
  const evidenceOf = ({ id }: { id: string }) => db.operationEvidence.count({ where: { operationId: id } });

  const [then, { connectionId }] = [clock.now, await desk.domain("kea.nz")];
  const lately = new Date(then.getTime() + 700 * DAY * 1_000);
  const message = (identity: string, more: Partial<Prisma.MessageCreateManyInput> = {}) => ({
    ...{ connectionId, identity, sealedText: "", notice: {}, title: "", searchText: "", kind: "changed" as const },
    ...{ at: then, receivedAt: then, acknowledgedAt: then, ackDueAt: then, dueAt: then, ...more },
  });
  const kept = [
    message("needs a person", { needsPerson: true }),
    message("never acknowledged", { acknowledgedAt: null }),
    message("not applied", { kind: "pending" }),
    message("offered again", { acknowledgedAt: lately }),
    message("refused acknowledgement", { ackFailure: "No" }),
  ];
  const routine = Array.from({ length: 1_001 }, (_, at) => message(`routine ${at}`));
  await db.message.createMany({ data: [...kept, ...routine, message("seen", { needsPerson: true, handledAt: then })] });

  clock.pass(729 * DAY);
  await pruneOldRecords(portal, never);
  expect([await evidenceOf(settled), await db.message.count()]).toEqual([1, 1_007]);

  clock.pass(2 * DAY);
  await pruneOldRecords(portal, never);
  expect([await evidenceOf(settled), await evidenceOf(open)]).toEqual([0, 1]);
  const left = await db.message.findMany({ orderBy: { id: "asc" } });
  expect(left.map(({ identity }) => identity)).toEqual(kept.map(({ identity }) => identity));
  expect(await desk.charges()).toHaveLength(1);
});
