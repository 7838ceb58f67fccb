import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { judgeRoom, REFUSAL_MS } from "@/lib/platform/disk";
import type { Platform } from "@/lib/platform/platform";
import { runIfDue } from "@/lib/registry/routines/routine";
import { checkDisk } from "@/lib/runtime/doctor/check-machine";
import { diskAttention } from "@/lib/runtime/home/disk-attention";
import { openShop } from "@/testing/api";
import { never, test } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import { alertAdmins, QUIET_MS } from "./alert-admins";
import { readHealth } from "./read-health";
import { serveMetrics } from "./serve-metrics";

const GB = 1e9;

async function metrics(platform: Platform) {
  return (
    await serveMetrics({ ...platform, config: { ...platform.config, metricsToken: "kea" } }, "Bearer kea")
  ).text();
}

test.for([
  [5, 1, "ok"],
  [5, 0.99, "low"],
  [40, 4, "ok"],
  [40, 3.9, "low"],
  [2_000, 10, "ok"],
  [2_000, 0.017, "low"],
  [2_000, 0.016, "full"],
] as const)("a disk of %d GB with %d GB free is %s", ([total, free, state]) => {
  expect(judgeRoom({ totalBytes: total * GB, freeBytes: free * GB })).toBe(state);
});

test("everybody is warned before the disk fills, and orders go on", async ({ portal, sandbox, clock, dataDir }) => {
  expect(await metrics(portal)).not.toMatch(/^rehita_disk_free_bytes/m);
  mkdirSync(join(dataDir, "postgres/cluster"), { recursive: true });
  writeFileSync(join(dataDir, "postgres/cluster/postmaster.pid"), "");
  expect(await metrics(portal)).toMatch(/^rehita_disk_free_bytes [1-9]/m);

  const room = { freeBytes: 0.82 * GB, totalBytes: 40 * GB };
  portal.disk = { room: () => room, state: () => judgeRoom(room) };
  await portal.db.user.create({ data: { name: "Kea", createdAt: clock.now, email: "kea@example.com", role: "admin" } });
  expect(await readHealth(portal)).toEqual({ status: "ready" });
  expect(diskAttention(portal)).toContainEqual(
    expect.objectContaining({ tone: "warning", detail: expect.stringContaining("820 MB free of 40 GB") }),
  );
  expect(checkDisk(portal.config, room)).toMatchObject([{ status: "warning" }]);
  expect(await metrics(portal)).toMatch(/^rehita_disk_free_bytes 820000000\n[^]*^rehita_disk_full 0/m);
  for (let turn = 0; turn < 2; turn++) {
    await alertAdmins(portal);
    clock.pass(QUIET_MS / 1_000);
  }
  expect(await deliverMail(portal, sandbox)).toMatchObject([{ subject: "Rehita: The database’s disk is nearly full" }]);

  room.freeBytes = 0;
  expect(await readHealth(portal)).toEqual({ status: "unavailable", cause: "disk-full" });
  expect(checkDisk(portal.config, room)).toMatchObject([{ status: "failed" }]);
});

test("a database that has no room for an order says so, and takes it once later", async ({ portal, desk, clock }) => {
  const shop = await openShop(portal);
  const order = { name: "kea.nz", termMonths: 12, customerId: (await desk.customer()).id };
  // The server's own ENOSPC, for each write to the journal.
  await portal.pool.query(`
    CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN COPY (SELECT 1) TO '/dev/full'; END $$;
    CREATE TRIGGER no_room BEFORE INSERT ON "Operation" EXECUTE FUNCTION no_room()`);
  const refused = await shop.post("/domains", order, "buy");
  expect(refused).toMatchObject({ status: 503, body: { type: "urn:rehita:problem:unexpected" } });
  expect(refused.body.detail).toMatch(/disk is full.*same Idempotency-Key/);
  expect(await readHealth(portal)).toEqual({ status: "unavailable", cause: "disk-full" });
  expect(diskAttention(portal)[0]).toMatchObject({ tone: "danger", title: "The database’s disk is full" });
  expect(await metrics(portal)).toMatch(/^rehita_disk_full 1/m);
  const routine = { name: "ordering", every: 1, run: async () => void (await desk.register("tui.nz")) };
  await expect(runIfDue(portal, routine, never, "wait")).rejects.toThrow("No space left on device");
  expect((await portal.db.routine.findFirstOrThrow({ where: { name: "ordering" } })).failure).toMatch("disk is full");

  await portal.pool.query("DROP FUNCTION no_room CASCADE");
  clock.pass(REFUSAL_MS / 1_000);
  expect(await readHealth(portal)).toEqual({ status: "ready" });
  expect((await shop.post("/domains", order, "buy")).body).toMatchObject({ state: "done" });
  expect(await desk.charges("kea.nz")).toHaveLength(1);
});
