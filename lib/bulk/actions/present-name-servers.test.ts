import { expect } from "vitest";
import { test } from "@/testing/bulk";
import { hosts } from "@/testing/domain-edits";
import { listBulkRows } from "./get-bulk-job";

test("a preview of new name servers shows those that they replace", async ({ portal, desk, bulk }) => {
  await desk.register("kea.nz", { nameServers: hosts("ns1.old.example.com", "ns2.old.example.com") });
  const job = await bulk.preview({ type: "nameServers", nameServers: hosts("a.example.com", "b.example.com") }, [
    "kea.nz",
  ]);
  expect((await listBulkRows(portal, job, {})).rows).toMatchObject([
    { state: "ready", presentNameServers: "ns1.old.example.com\nns2.old.example.com" },
  ]);
});
