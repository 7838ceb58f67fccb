import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { readConfig } from "@/lib/platform/config";
import { migrate } from "@/lib/platform/postgres/migrate";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { startSync } from "@/lib/portfolio/sync/start-sync";
import { settleReview, withdrawOperation } from "@/lib/registry/operations/intervene";
import { attendDatabase } from "@/lib/runtime/installation/attend-database";
import { portalMigrations } from "@/lib/runtime/installation/open-database";
import { prepareInstallation } from "@/lib/runtime/installation/prepare-installation";
import {
  copyToFirstRelease,
  deskAt,
  emptyStores,
  query,
  restoreFile,
  resumeAnyway,
  rowsOf,
  rulesOf,
} from "@/testing/backups";
import { BulkDesk, test as base } from "@/testing/bulk";
import { createTestDatabase } from "@/testing/database";
import { cancel, edit, hosts, uncancel } from "@/testing/domain-edits";
import { byProtocol, never, staff, twoZoneTest } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { holder } from "@/testing/sandbox-account";
import { dailyBackup, listBackups } from "./keep-backups";
import type { Stores } from "./stores";
import { writeBackup } from "./write-backup";

const test = base.extend<{ stores: Stores; file: string }>({
  stores: ({ databaseUrl, sandbox }, use) =>
    use({ portalUrl: databaseUrl, sandboxUrl: sandbox.databaseUrl, sandboxFolder: sandbox.folder }),
  file: ({ dataDir }, use) => use(join(dataDir, "kea.backup")),
});
const { srsTest } = byProtocol(test);

const filesIn = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "hex")]);

test("a restore gives the same rows, rules and keys, and refuses or undoes itself whole", async ({
  portal,
  desk,
  clock,
  stores,
  file,
  dataDir,
}) => {
  const { id: customerId } = await desk.customer({ name: "Tāne \\N \\. Whārangi" });
  await desk.register("kākā.nz", { customerId });
  await desk.work();
  await portal.db.publicSite.updateMany({ data: { logo: Buffer.from([0, 92, 10, 255]), name: "a\tb\n\\.\n" } });
  await writeBackup(stores, file, { takenAt: clock.now });
  const [rows, sandboxRows] = [await rowsOf(stores.portalUrl), await rowsOf(stores.sandboxUrl)];
  expect([rows.Charge!.length, sandboxRows.charges!.length]).toEqual([1, 1]);

  const target = await emptyStores(dataDir);
  await restoreFile(file, dataDir, target, { now: clock.now });

  const restored = await rowsOf(target.portalUrl);
  const { SyncRun, Job, AuditEntry } = restored;
  expect(SyncRun).not.toEqual([]);
  const ofRestore = (line: string) => line.includes("The restore");
  expect([Job!.map(ofRestore), AuditEntry!.filter(ofRestore).length]).toEqual([rows.Connection!.map(() => true), 1]);
  expect({
    ...restored,
    Restore: [],
    SyncRun: [],
    Job: [],
    AuditEntry: AuditEntry!.filter((line) => !ofRestore(line)),
  }).toEqual(rows);
  expect(await rowsOf(target.sandboxUrl)).toEqual(sandboxRows);
  expect(filesIn(target.sandboxFolder)).toEqual(filesIn(stores.sandboxFolder));
  expect(await rulesOf(target.portalUrl)).toEqual(await rulesOf(stores.portalUrl));
  expect(await rulesOf(target.sandboxUrl)).toEqual(await rulesOf(stores.sandboxUrl));
  const sequences = "SELECT sequencename, last_value FROM pg_sequences ORDER BY 1";
  expect(await query(target.sandboxUrl, sequences)).toEqual(await query(stores.sandboxUrl, sequences));
  await expect(query(target.portalUrl, 'DELETE FROM "Charge"')).rejects.toThrow("append-only");
  expect((await deskAt(portal, target, clock).register("tui.nz")).state).toBe("done");

  const before = await rowsOf(target.portalUrl);
  await expect(restoreFile(file, dataDir, target)).rejects.toThrow("Add --replace");
  const running = await attendDatabase(target.portalUrl, portal.log);
  await expect(restoreFile(file, dataDir, target, { replace: true })).rejects.toThrow("Rehita is running");
  await running.leave();
  // The last table of the second database fails, once all the rest is loaded.
  await query(stores.sandboxUrl, "ALTER TABLE srs_documents ADD COLUMN moa text");
  await writeBackup(stores, `${file}.odd`);
  await expect(restoreFile(`${file}.odd`, dataDir, target, { replace: true })).rejects.toThrow(/undone: column "moa"/);
  expect([await rowsOf(target.portalUrl), await rowsOf(target.sandboxUrl)]).toEqual([before, sandboxRows]);

  await restoreFile(file, dataDir, target, { replace: true });
  expect((await rowsOf(target.portalUrl)).Domain).toEqual(rows.Domain);
});

srsTest(
  "over the SRS, what was open at the backup is settled with the registry, and nothing is done twice",
  async ({ portal, desk, bulk, us, sandbox, clock, stores, file, dataDir }) => {
    const [sent, unsent, inBulk] = (await bulk.hold(3)) as [string, string, string];
    await sandbox.control("PUT", "/faults", { readOnly: true });
    const operations = [await desk.renew(sent), await desk.register("tui.nz"), await desk.renew(unsent)];
    const orphan = await desk.register("moa.nz", {
      customerId: (await desk.customer({ email: "moa@example.com" })).id,
    });
    expect([...operations, orphan].map(({ state }) => state)).toEqual(Array(4).fill("queued"));
    const job = await bulk.preview({ type: "renew", termMonths: 12 }, [inBulk]);
    await bulk.start(job);
    await queueMail({ platform: portal, tx: portal.db }, { to: "kea@example.com", subject: "Kia ora", paragraphs: [] });
    await writeBackup(stores, file, { takenAt: clock.now });

    await sandbox.control("PUT", "/faults", {});
    const { after } = await portal.db.operation.findUniqueOrThrow({ where: { id: orphan.id } });
    const { write } = await portal.db.operation.findUniqueOrThrow({ where: { id: after[0] } });
    await us.newHandle(holder, (write as { handleId: string }).handleId);
    await withdrawOperation(portal, staff, { operationId: operations[2]!.id });
    await bulk.run(job);
    await desk.work();
    expect(await bulk.renewedAtRegistry()).toEqual([sent, inBulk]);

    const target = await emptyStores(dataDir);
    expect(await restoreFile(file, dataDir, target, { now: clock.now })).toMatchObject({ bulkJobs: 1, mails: 1 });
    const later = new BulkDesk(deskAt(portal, target, clock), us);
    const { db } = later.desk.portal;
    expect(await db.operation.count({ where: { OR: [{ state: { not: "unknown" } }, { sentAt: null }] } })).toBe(0);
    const since = clock.now;
    await resumeAnyway(later.desk.portal);
    await later.feed();
    await later.desk.work();
    await workJobs(later.desk.portal, syncKind);

    const settled = await Promise.all([...operations, orphan].map((each) => later.desk.operation(each)));
    expect(settled.map(({ state }) => state)).toEqual(["done", "done", "done", "refused"]);
    expect(settled[3]!.fault?.message).toContain("An earlier step was not done");
    expect(await bulk.renewedAtRegistry()).toEqual([sent, unsent, inBulk]);
    for (const name of [sent, unsent, "tui.nz"]) expect(await later.desk.charges(name)).toHaveLength(1);
    const resent = { evidence: { some: { evidence: { purpose: "write", createdAt: { gt: since } } } } };
    const subjects = await db.operation.findMany({ where: { ...resent, id: { in: operations.map(({ id }) => id) } } });
    expect(subjects.map(({ subject }) => subject)).toEqual([`domain:${unsent}`]);

    expect((await later.view(job)).state).toBe("stopped");
    expect((await later.desk.domain(inBulk)).expiresAt).toEqual((await desk.domain(inBulk)).expiresAt);
    expect((await later.retry(job, "stopped")).counts.ready).toBe(0);
    expect(await db.outboxCall.count({ where: { state: "queued" } })).toBe(0);
  },
);

twoZoneTest(
  "over EPP, a restore repeats no write that was done, nor one that was done and reversed",
  async ({ portal, desk, sandbox, clock, databaseUrl, dataDir }) => {
    for (const name of ["sent.nz", "unsent.nz", "spared.nz", "moved.nz"]) await desk.register(name);
    await desk.advance(10);
    await sandbox.control("PUT", "/faults", { down: true });
    const operations = [
      await desk.renew("sent.nz"),
      await desk.register("tui.example"),
      await desk.renew("unsent.nz"),
      await cancel(desk, "spared.nz"),
      await edit(desk, "moved.nz", { nameServers: hosts("ns1.old.test", "ns2.old.test") }),
    ];
    expect(operations.map(({ state }) => state)).toEqual(Array(5).fill("queued"));
    const file = join(dataDir, "kea.backup");
    const stores = { portalUrl: databaseUrl, sandboxUrl: sandbox.databaseUrl, sandboxFolder: sandbox.folder };
    await writeBackup(stores, file, { takenAt: clock.now });

    await sandbox.control("PUT", "/faults", {});
    await withdrawOperation(portal, staff, { operationId: operations[2]!.id });
    await desk.work();
    const reversals = [
      await uncancel(desk, "spared.nz"),
      await edit(desk, "moved.nz", { nameServers: hosts("ns1.new.test", "ns2.new.test") }),
    ];
    expect(reversals.map(({ state }) => state)).toEqual(["done", "done"]);
    const billed = async () => (await rowsOf(sandbox.databaseUrl)).charges!;
    const billedBefore = await billed();

    const target = await emptyStores(dataDir);
    expect(await restoreFile(file, dataDir, target, { now: clock.now })).toMatchObject({ writes: 3, reviews: 2 });
    const later = deskAt(portal, target, clock);
    await resumeAnyway(later.portal);
    await later.work();
    await workJobs(later.portal, syncKind);

    const settled = await Promise.all(operations.map((each) => later.operation(each)));
    expect(settled.map(({ state }) => state)).toEqual(["done", "done", "done", "review", "review"]);
    expect((await billed()).filter((line) => !billedBefore.includes(line))).toEqual([
      expect.stringContaining("unsent.nz"),
    ]);
    const charged = await Promise.all(["sent.nz", "unsent.nz", "tui.example"].map((name) => later.charges(name)));
    expect(charged.map(({ length }) => length)).toEqual([2, 2, 1]);

    for (const { id: operationId } of operations.slice(3)) {
      await settleReview(later.portal, staff, { operationId, decision: "notDone", note: "It was changed since." });
    }
    await startSync(later.portal, staff, {
      connectionId: (await later.domain("sent.nz")).connectionId,
      reportOnly: false,
    });
    await workJobs(later.portal, syncKind);
    expect((await later.domain("spared.nz")).status).toBe("active");
    expect(JSON.stringify((await later.domain("moved.nz")).nameServers)).toContain("ns1.new.test");
  },
);

// The first release spoke only the SRS.
srsTest(
  "an upgrade is backed up first, and that older backup restores to the same portal",
  async ({ portal, desk, clock, databaseUrl, dataDir }) => {
    await desk.register("kea.nz");
    const old = await createTestDatabase("empty");
    onTestFinished(old.drop);
    await copyToFirstRelease(databaseUrl, old.url);
    await query(old.url, "CREATE TABLE notes (id serial); INSERT INTO notes DEFAULT VALUES");
    const config = readConfig({ REHITA_DATA_DIR: dataDir, REHITA_DAILY_BACKUPS: "2" });

    for (let start = 0; start < 2; start++) await prepareInstallation(config, old.url, { newFolder: "refuse" });

    expect(listBackups(config, "before-upgrade")).toEqual([join(dataDir, "backups/before-upgrade-13.backup")]);
    const target = await emptyStores(dataDir);
    const outcome = await restoreFile(listBackups(config, "before-upgrade")[0]!, dataDir, target, { now: clock.now });
    expect(outcome).toMatchObject({ migrated: expect.arrayContaining([expect.stringMatching(/_monitoring$/)]) });
    expect(outcome).toMatchObject({ strangers: ["notes"], held: true });
    expect(await migrate(target.portalUrl, portalMigrations())).toEqual([]);
    expect(await rulesOf(target.portalUrl)).toEqual(await rulesOf(databaseUrl));
    const [upgraded, restored] = [await rowsOf(old.url), await rowsOf(target.portalUrl)];
    for (const table of ["Connection", "Zone", "Customer", "Handle", "Domain", "Operation", "Charge"]) {
      expect(restored[table]).toEqual(upgraded[table]);
      expect(restored[table]).not.toEqual([]);
    }
    expect((await deskAt(portal, target, clock).renew("kea.nz")).state).toBe("done");

    for (const hours of [0, 1, 24, 24]) {
      clock.pass(hours * 3_600);
      await dailyBackup(old.url).run({ ...portal, config }, never);
    }
    expect(readdirSync(join(dataDir, "backups"))).toEqual([
      "before-upgrade-13.backup",
      "daily-2027-03-11.backup",
      "daily-2027-03-12.backup",
    ]);
  },
);

test("a backup is of one instant, though writes go on", async ({ portal, stores, file, dataDir }) => {
  // The first table and the last are written together, so any gap between their copies would show.
  let writing = true;
  const writer = (async () => {
    for (let version = 1; writing; version++) {
      await portal.pool.query(`INSERT INTO "Alert" VALUES ('${version}', now());
        INSERT INTO "Terms" VALUES (${1_000 + version}, '', 'Kea', now())`);
    }
  })();
  await expect.poll(() => portal.db.alert.count()).toBeGreaterThan(0);
  await writeBackup(stores, file).finally(() => (writing = false));
  await writer;

  const target = await emptyStores(dataDir);
  await restoreFile(file, dataDir, target);
  const { Alert, Terms } = await rowsOf(target.portalUrl);
  expect(Terms!.filter((line) => line.includes('"Kea"'))).toHaveLength(Alert!.length);
  expect(await portal.db.alert.count()).toBeGreaterThan(Alert!.length);
});
