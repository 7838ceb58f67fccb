import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { checkFlags, reconcile } from "@/cli/reconcile";
import { bufferSource } from "@/lib/platform/files/file-source";
import { chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { requireLedger } from "@/lib/reconciliation/matching/period";
import { listMonths } from "@/lib/reconciliation/matching/read-reconciliation";
import { reverseSettlement } from "@/lib/reconciliation/matching/reverse-settlement";
import { reportMargins } from "@/lib/reconciliation/reports/reports";
import { statementAttention } from "@/lib/runtime/home/registry-attention";
import { staff } from "@/testing/fixtures";
import { type Accounts, test } from "@/testing/reconciliation";
import { importAsBefore } from "./import-as-before";
import { undoStatement } from "./undo-statement";

const HEADINGS = "Date,Domain,Type,Amount excl GST";

function bringIn({ portal, connectionId }: Accounts, name: string, rows: string[], choices = {}) {
  return importAsBefore(portal, staff, connectionId, bufferSource(name, Buffer.from(rows.join("\n"))), choices);
}

async function states({ portal, connectionId }: Accounts) {
  const months = await listMonths(portal, await requireLedger(portal.db, connectionId));
  return months.map(({ month, state }) => `${month} ${state}`);
}

async function undo({ portal }: Accounts, fileName: string) {
  const { id } = await portal.db.statementFile.findFirstOrThrow({ where: { fileName }, orderBy: { id: "desc" } });
  await undoStatement(portal, staff, { fileId: id });
}

const ledger = async ({ portal }: Accounts) =>
  (await portal.db.registryLine.findMany({ orderBy: [{ day: "asc" }, { cents: "asc" }] })).map(
    ({ day, domainName, cents }) => `${day} ${domainName} ${cents}`,
  );

test("one month's statement vouches for no other, even as the last release stored it", async ({
  accounts,
  desk,
  portal,
}) => {
  const { db } = portal;
  for (const name of ["kea.nz", "moa.nz"]) await desk.register(name);
  await accounts.skip(20);
  await desk.register("slip.nz");
  await accounts.skip(4);
  await accounts.cancel("slip.nz");
  await desk.register("tui.nz");
  await accounts.skip(35);
  const april = [HEADINGS, "2027-04-02,slip.nz,Credit,-22.00", "2027-04-02,tui.nz,Create,22.00"];
  const strayed = [...april, "2027-03-30,,Fee,5.00"];
  expect((await bringIn(accounts, "x.csv", strayed, { dryRun: true })).covers).toEqual({
    from: "2027-04-01",
    to: "2027-04-30",
  });
  await bringIn(accounts, "april.csv", april);

  async function expectMarchToWait() {
    // April's refund is of a sale in March, and must not be passed on a second time.
    expect(await states(accounts)).toEqual(["2027-04 unimported", "2027-03 unimported"]);
    expect((await accounts.cases("2027-03", "awaited"))[0]?.note).toContain("statement for March 2027");
    await expect(accounts.close("2027-03")).rejects.toThrow("has not been imported");
    expect(await statementAttention(portal, await portal.clock.now())).toMatchObject([
      { title: expect.stringContaining("March 2027") },
    ]);
    expect((await reportMargins(portal)).slice(-3, -1).map(({ marginCents }) => marginCents)).toEqual([null, 0]);
  }
  await expectMarchToWait();

  const stored = () => Promise.all([db.statementSpan.findMany(), db.statementEntry.count()]);
  const now = await stored();
  await db.statementSpan.deleteMany();
  await db.statementEntry.deleteMany();
  await db.registryLedger.create({ data: { connectionId: accounts.connectionId, knownUntil: new Date("2027-05-01") } });
  const sql = readFileSync("prisma/migrations/20261225111000_statement_spans_and_corrections/migration.sql", "utf8");
  for (const [step] of sql.matchAll(/^(INSERT INTO|UPDATE "RegistryLedger")[^;]+/gm)) await db.$executeRawUnsafe(step);
  expect(await stored()).toEqual(now);
  await expectMarchToWait();

  const [first, second] = ["2027-03-09,kea.nz,Create,22.00", "2027-03-29,slip.nz,Create,22.00"];
  await bringIn(accounts, "late.csv", [HEADINGS, second], { covers: { from: "2027-03-16", to: "2027-03-31" } });
  expect(await states(accounts)).toEqual(["2027-04 ready", "2027-03 unimported"]);
  await bringIn(accounts, "early.csv", [HEADINGS, first], { covers: { from: "2027-03-01", to: "2027-03-15" } });
  expect((await accounts.cases("2027-03", "absent")).map(({ name }) => name)).toEqual(["moa.nz"]);
  await undo(accounts, "early.csv");
  expect(await states(accounts)).toEqual(["2027-04 ready", "2027-03 unimported"]);
});

test("an import is undone but for what another file holds, until its lines are settled or closed", async ({
  accounts,
  portal,
}) => {
  const [kea, moa] = ["2027-02-01,kea.nz,Create,22.00", "2027-02-02,moa.nz,Create,22.00"];
  await bringIn(accounts, "a.csv", [HEADINGS, kea, moa]);
  await bringIn(accounts, "b.csv", [HEADINGS, kea]);
  const gross = [HEADINGS.replace("excl", "incl"), kea, moa];
  await expect(bringIn(accounts, "c.csv", gross)).rejects.toThrow("differ only by GST");
  await expect(bringIn(accounts, "c.csv", [HEADINGS, kea], { gst: "with" })).rejects.toThrow("are without GST");

  await accounts.settle("2027-02", ["noCustomer"], "writeOff");
  await expect(undo(accounts, "a.csv")).rejects.toThrow("settled by hand");
  for (const { id } of await portal.db.settlement.findMany()) {
    await reverseSettlement(portal, staff, { settlementId: id });
  }
  await Promise.all([undo(accounts, "a.csv"), undo(accounts, "a.csv")]);
  expect(await ledger(accounts)).toEqual(["2027-02-01 kea.nz 2200"]);
  expect(await accounts.steps("2027-02")).toEqual({ noCustomer: -2_200 });
  expect(await portal.db.auditEntry.count({ where: { event: "billing.undoStatement" } })).toBe(1);

  await accounts.settle("2027-02", ["noCustomer"], "writeOff");
  await accounts.close("2027-02");
  await expect(undo(accounts, "b.csv")).rejects.toThrow("February 2027 was closed");
  await expect(portal.db.registryLine.deleteMany()).rejects.toThrow("append-only");
});

test("the command asks the order of dates, has a dry run, and classes rows with no domain", async ({
  accounts,
  portal,
  dataDir,
}) => {
  const statement = join(dataDir, "november.csv");
  const rows = [
    "11/04/2026,whānau.nz,Create,22.00",
    "11/07/2026,,Credit card surcharge,3.50",
    "11/07/2026,,Account top-up,-500.00",
    "11/07/2026,,Funds received,-200.00",
    "11/08/2026,,Late payment fee,10.00",
    "11/09/2026,,Credit note,-4.00",
    "11/10/2026,,Goodwill,6.00",
  ];
  writeFileSync(statement, [HEADINGS, ...rows].join("\n"));
  async function run(flags: Parameters<typeof reconcile>[1]) {
    const said: string[] = [];
    const say = (line: string) => said.push(line);
    await reconcile(portal, { month: "2026-11", statement, ...flags }, { log: say, error: say });
    return said.join("\n");
  }

  await expect(run({})).rejects.toThrow(/Row 2, column A .*“11\/04\/2026”.* with --dates/);
  expect(await run({ dates: "month-first", dryRun: true })).toContain("Row 4, “Account top-up”, $500.00: left out.");
  const preview = JSON.parse(await run({ dates: "month-first", dryRun: true, json: true })).statement;
  expect(preview.sample).toMatchObject([
    { unicodeName: "whānau.nz" },
    ...[350, 1_000, -400, 600].map((cents) => ({ cents })),
  ]);
  await expect(run({ dates: "month-first", row: ["2=omit"] })).rejects.toThrow("Row 2 cannot be classed");
  expect([await ledger(accounts), await portal.db.statementFile.count()]).toEqual([[], 0]);

  await run({ dates: "month-first", row: ["6=omit", "8=credit"] });
  expect(await ledger(accounts)).toEqual([
    "2026-11-04 xn--whnau-gwa.nz 2200",
    "2026-11-07  350",
    "2026-11-09  -400",
    "2026-11-10  -600",
  ]);
  await expect(run({})).rejects.toThrow("with --dates");
  await bringIn(accounts, "b.csv", [HEADINGS, "1/2/2027,kea.nz,Create,22", "1/25/2027,moa.nz,Create,22"]);
  expect((await ledger(accounts)).slice(-2)).toEqual(["2027-01-02 kea.nz 2200", "2027-01-25 moa.nz 2200"]);
  for (const flags of [{ statement, covers: "2026-11" }, { statement, row: ["4"] }, { dryRun: true }]) {
    expect(() => checkFlags({ month: "2026-11", ...flags })).toThrow(/^--(covers|row|dry-run)/);
  }
});

test("a cancellation that missed the registry's refund says so", async ({ accounts, desk, portal }) => {
  await desk.register("kea.nz");
  await chooseAtExpiry(portal, staff, { name: "kea.nz", atExpiry: "cancel" });
  // The worker is away from before the expiry until after its grace.
  await accounts.skip(366 + 50);
  await accounts.update();
  expect(await accounts.cases("2028-03", "notCharged")).toMatchObject([
    {
      note: expect.stringMatching(/set to cancel.* 45 days, until 24 April 2028, and the cancellation on .* missed it/),
    },
  ]);
});

test("the preview says when the days covered hold charges that the lines do not reach", async ({ accounts, desk }) => {
  await desk.register("kea.nz");
  await accounts.skip(10);
  await desk.register("tui.nz");
  await accounts.skip(20);
  const file = [HEADINGS, "2027-03-09,kea.nz,Create,22.00"];
  const notesOf = async (covers?: { from: string; to: string }) =>
    (await bringIn(accounts, "a.csv", file, { dryRun: true, covers })).notes.join(" ");
  expect(await notesOf()).toContain("You have 1 charge on days that it covers and its lines do not reach");
  expect(await notesOf({ from: "2027-03-01", to: "2027-03-15" })).not.toContain("do not reach");
  await expect(notesOf({ from: "2027-03-20", to: "2027-03-22" })).rejects.toThrow("None of its lines");
});

test("the preview says when a new line is dated in a closed month", async ({ accounts }) => {
  await bringIn(accounts, "a.csv", [HEADINGS, "2027-02-01,kea.nz,Create,22.00"]);
  await accounts.settle("2027-02", ["noCustomer"], "writeOff");
  await accounts.close("2027-02");
  const file = [HEADINGS, "2027-02-01,kea.nz,Create,22.00", "2027-02-02,moa.nz,Create,22.00"];
  expect((await bringIn(accounts, "b.csv", file, { dryRun: true })).notes).toContain(
    "1 new line is dated in a closed month, and will count in the next open one.",
  );
});
