import { expect } from "vitest";
import { checkList } from "@/lib/bulk/actions/check-list";
import { withdrawOperation } from "@/lib/registry/operations/intervene";
import { openShop } from "@/testing/api";
import { staff, test } from "@/testing/fixtures";
import { findNames } from "./find-names";

test("a name is on order, not available or taken, while our registration is open", async ({
  portal,
  desk,
  sandbox,
}) => {
  const found = async (name: string) => (await findNames(portal, name, "nz")).results[0];
  await desk.register("weka.nz");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const lost = await desk.register("tui.nz");
  await sandbox.control("PUT", "/faults", { down: true });
  const queued = await desk.register("kōwhai.nz");
  await sandbox.control("PUT", "/faults", {});

  const ordered = { status: "ordered", operationId: queued.id };
  expect(await found("kōwhai.nz")).toMatchObject(ordered);
  expect(await checkList(portal, staff, { text: "kōwhai.nz\ntui.nz\nkea.nz" })).toMatchObject([
    ordered,
    { status: "ordered", operationId: lost.id },
    { status: "available" },
  ]);
  const { body } = await (await openShop(portal)).post("/availability", { names: ["kōwhai.nz"] });
  expect(body.results).toMatchObject([{ ...ordered, available: false, reason: expect.stringContaining("ordered") }]);

  await withdrawOperation(portal, staff, { operationId: queued.id });
  await desk.work();
  expect([await found("kōwhai.nz"), await found("tui.nz")]).toMatchObject([
    { status: "available" },
    { status: "ours" },
  ]);
});
