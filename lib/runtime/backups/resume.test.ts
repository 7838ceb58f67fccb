import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect } from "vitest";
import { resumeWork } from "@/cli/backup";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { tendExpiries } from "@/lib/portfolio/expiry/tend-expiries";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { fetchAllLedgers } from "@/lib/reconciliation/matching/fetch-ledger";
import { exportToXero } from "@/lib/reconciliation/xero/export-to-xero";
import { withdrawOperation } from "@/lib/registry/operations/intervene";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { setCalendar } from "@/lib/runtime/sandbox/calendar";
import { openShop } from "@/testing/api";
import { deskAt, emptyStores, restoreFile, resumeAnyway } from "@/testing/backups";
import { adjust, issueAll } from "@/testing/books";
import { byProtocol, type Desk, never, staff, test as base } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { deliverMail } from "@/testing/mail";
import { writeBackup } from "./write-backup";

/** `backUp` gives what restores that backup, as a second portal on the same registry. */
const test = base.extend<{ backUp: () => Promise<(hold?: boolean) => Promise<Desk>> }>({
  backUp: ({ portal, databaseUrl, sandbox, dataDir, clock }, use) =>
    use(async () => {
      const file = join(dataDir, "kea.backup");
      const stores = { portalUrl: databaseUrl, sandboxUrl: sandbox.databaseUrl, sandboxFolder: sandbox.folder };
      await writeBackup(stores, file, { takenAt: clock.now });
      return async (hold) => {
        clock.pass(60);
        const target = await emptyStores(dataDir);
        await restoreFile(file, dataDir, target, { now: clock.now, hold });
        return deskAt(portal, target, clock);
      };
    }),
});
const { srsTest, onEachProtocol } = byProtocol(test);

srsTest("no number that went out after the backup is used again", async ({ desk, backUp }) => {
  const { id: customerId } = await desk.customer();
  const invoice = async ({ portal }: Desk) => {
    for (const dollars of [20, -5]) await adjust(portal, customerId, dollars);
    await issueAll(portal);
  };
  const exportSales = ({ portal }: Desk) =>
    exportToXero(portal, staff, { key: randomUUID(), kind: "sales", from: undefined, to: "2030-01-01", again: false });
  await invoice(desk);
  const restore = await backUp();
  await invoice(desk);
  await exportSales(desk);

  const later = await restore();
  const { portal } = later;
  await expect(invoice(later)).rejects.toThrow("no invoice is issued");
  await expect(exportSales(later)).rejects.toThrow("nothing is exported");
  expect((await listAttention(portal))[0]).toMatchObject({ id: "restored" });

  const said: string[] = [];
  const command = (flags = {}) => resumeWork(portal, flags, { log: (line) => said.push(line) });
  const numbers = { nextInvoice: "DOM-000003", nextCreditNote: "3", nextBatch: "2" };
  expect(await command()).toBe(1);
  expect(said[0]).toContain("--next-invoice 2 --next-credit-note 2 --next-batch 1");
  await expect(command({ nextInvoice: "3" })).rejects.toThrow("--next-credit-note: Enter the next number.");
  await expect(command(numbers)).rejects.toThrow("has not been synced");
  await workJobs(portal, syncKind);
  await expect(command(numbers)).rejects.toThrow(/^The charges of .* have not been fetched/);
  await fetchAllLedgers(portal, never);
  await expect(command({ ...numbers, nextInvoice: "1" })).rejects.toThrow("Next invoice must be 2 or more");
  expect(await command(numbers)).toBe(0);
  await expect(command({ ...numbers, nextInvoice: "9" })).rejects.toThrow("not on hold");

  await issueAll(portal);
  await invoice(later);
  const issued = await portal.db.invoice.findMany({ orderBy: { position: "asc" } });
  expect(issued.map(({ number }) => number.replace("00000", "")).join()).toBe("DOM-1,DCN-1,DOM-3,DCN-3,DOM-4,DCN-4");
  expect(await exportSales(later)).toMatchObject({ id: 2 });
  expect((await listAttention(portal)).map(({ id }) => id)).not.toContain("restored");
  expect(await command()).toBe(0);

  await invoice(await restore(false));
});

test("writes and mail wait for the admin, unless somebody has asked for them since", async ({
  desk,
  portal,
  sandbox,
  clock,
  backUp,
}) => {
  for (const name of ["wanted.nz", "unwanted.nz"]) await desk.register(name, { termMonths: 24 });
  await desk.register("ending.nz");
  await chooseAtExpiry(portal, staff, { name: "ending.nz", atExpiry: "cancel" });
  await setCalendar(portal, 10);
  await sandbox.control("PUT", "/faults", { down: true });
  const [wanted, unwanted] = [await desk.renew("wanted.nz"), await desk.renew("unwanted.nz")];
  const restore = await backUp();
  await sandbox.control("PUT", "/faults", {});

  const later = await restore();
  await later.work();
  expect(await later.operation(wanted)).toMatchObject({ state: "queued", fault: { id: "HELD" } });
  await withdrawOperation(later.portal, staff, { operationId: unwanted.id });
  expect((await later.register("fresh.nz")).state).toBe("done");

  await setCalendar(later.portal, 368);
  await tendExpiries(later.portal, never);
  await later.work();
  const cancellation = await later.portal.db.operation.findFirstOrThrow({ where: { kind: "domain.cancel" } });
  expect([cancellation.state, (await later.operation(wanted)).state]).toEqual(["queued", "queued"]);
  expect((await listAttention(later.portal)).map(({ id }) => id)).not.toContain("stuck");

  const to = "held@example.com";
  const subjects = async () => (await deliverMail(later.portal, sandbox, to)).map(({ subject }) => subject);
  await queueMail(
    { platform: later.portal, tx: later.portal.db },
    { to, subject: "Reminder", paragraphs: [] },
    { to, subject: "Sign in", paragraphs: [], expiresAt: new Date(clock.now.getTime() + 900_000) },
  );
  expect(await subjects()).toEqual(["Sign in"]);

  await resumeAnyway(later.portal);
  await later.work();
  const states = await Promise.all([wanted, unwanted, cancellation].map((each) => later.operation(each)));
  expect(states.map(({ state }) => state)).toEqual(["done", "refused", "done"]);
  expect(await subjects()).toEqual(["Reminder", "Sign in"]);
});

onEachProtocol((test) => {
  test("a shop's retry is told to wait, and then that the name is ours", async ({ desk, portal, backUp }) => {
    const { id: customerId } = await desk.customer();
    const order = (name: string) => ({ name, customerId, termMonths: 12 });
    const shop = await openShop(portal);
    await shop.post("/domains", order("tui.nz"), "before");
    const restore = await backUp();
    expect((await shop.post("/domains", order("kea.nz"), "after")).status).toBe(200);

    const later = await restore();
    shop.portal = later.portal;
    const held = await shop.post("/domains", order("kea.nz"), "after");
    expect(held).toMatchObject({ status: 503, body: { type: "urn:rehita:problem:restored" } });
    expect(held.headers.get("retry-after")).toBe("300");
    expect((await shop.post("/domains", order("tui.nz"), "before")).status).toBe(200);
    expect((await shop.get("/domains/tui.nz")).headers.get("rehita-restored-from")).toMatch(/^2027-03/);

    await resumeAnyway(later.portal);
    const { body, headers } = await shop.post("/domains", order("kea.nz"), "after");
    expect(body.error).toMatchObject({ code: "ALREADY_OURS" });
    expect(JSON.stringify(body)).not.toMatch(/choose another/i);
    expect(headers.has("rehita-restored-from")).toBe(false);
    expect([(await shop.get("/domains/kea.nz")).status, await later.charges("kea.nz")]).toEqual([200, []]);
  });
});
