import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { createBulkJob } from "@/lib/bulk/actions/create-bulk-job";
import { runJob } from "@/lib/platform/jobs/run-job";
import { openSync } from "@/lib/portfolio/sync/start-sync";
import { edit } from "@/testing/domain-edits";
import { staff, test } from "@/testing/fixtures";
import { exportList, importFile } from "@/testing/imports";

const rowsOf = (csv: string) => parse<Record<string, string>>(csv, { bom: true, columns: true });

test("our own export brings back domains and customers as they were", async ({ portal, desk, us }) => {
  const { id } = await desk.customer({ name: "=Tāne & Co, Ltd", reference: "00042" });
  await us.register("xn--kwhai-g9a.nz");
  await us.register("kea.nz");
  await importFile(portal, "domain,reference\nkōwhai.nz,00042\nkea.nz,\n");
  const { reference, name, email, phone, address } = await portal.db.customer.findUniqueOrThrow({ where: { id } });
  const [domains, customers] = [await exportList(portal, "domains"), await exportList(portal, "customers")];
  expect(domains.startsWith("\ufeffDomain,")).toBe(true);
  expect(rowsOf(domains)[1]).toMatchObject({
    Domain: "kōwhai.nz",
    Expiry: "2028-03-10",
    Customer: "'=Tāne & Co, Ltd",
    "Customer reference": '="00042"',
    "Customer postcode": '="0110"',
  });
  expect(await importFile(portal, domains)).toMatchObject({
    counts: { alreadyWithUs: 2 },
    attention: 0,
    newCustomers: 0,
  });

  for (const [file, kind] of [
    [domains, "domains"],
    [customers, "customers"],
  ] as const) {
    await portal.db.domain.deleteMany();
    await portal.db.customer.deleteMany();
    expect(await importFile(portal, file, kind)).toMatchObject({ attention: 0, newCustomers: 1 });
    expect(await portal.db.customer.findMany()).toMatchObject([{ reference, name, email, phone, address }]);
  }
});

test("each list is exported under its filter, and audited", async ({ portal, desk }) => {
  await desk.register("kea.nz");
  await desk.register("tūī.co.nz");
  await desk.customer({ name: "No Domains", email: "none@example.nz" });
  const rows = async (...call: Parameters<typeof exportList> extends [unknown, ...infer Rest] ? Rest : never) =>
    rowsOf(await exportList(portal, ...call));

  expect(await rows("domains", { q: "tui" })).toMatchObject([{ Domain: "tūī.co.nz" }]);
  expect(await rows("domains", { direction: "desc" })).toMatchObject([{ Domain: "tūī.co.nz" }, { Domain: "kea.nz" }]);
  expect(await rows("domains", { status: "gone" })).toEqual([]);
  expect(await rows("customers", { domains: "none" })).toMatchObject([
    { Name: "No Domains", Phone: "(+64) 9 555 0100" },
  ]);
  expect(await rows("handles", { q: "tane" })).toMatchObject([{ Name: "Tāne Whārangi", City: "Whangārei" }]);
  expect(await rows("handles", { q: "nobody" })).toEqual([]);
  await edit(desk, "kea.nz", { delegated: false });
  expect(await rows("operations", { subject: "domain:kea.nz", state: "done" })).toMatchObject([
    { Operation: "Change the delegation of kea.nz" },
    { About: "kea.nz", State: "Done", "Asked (NZ time)": "2027-03-10 12:00:00" },
  ]);
  expect(await rows("audit", { kind: "export", q: "tui" })).toContainEqual(
    expect.objectContaining({ Who: "Test Staff", Summary: "Exported domains (q: tui, status: held)" }),
  );

  const action = { type: "renew", termMonths: 12, ifSetToCancel: "skip" } as const;
  const job = await createBulkJob(portal, staff, { action, rows: [{ name: "kea.nz" }, { name: "=cmd" }] });
  await runJob(portal, bulkKind, job.id);
  expect(await rows("bulk", { job: job.id })).toMatchObject([
    { Result: "Ready", "Expiry before": "2028-03-10" },
    { Domain: "'=cmd" },
  ]);
  expect(await rows("bulk", { job: job.id, show: "skipped" })).toMatchObject([{ Row: "2" }]);
  const { id } = await importFile(portal, "domain\nkea.nz\nfree.nz\n");
  expect(await rows("import", { import: id, show: "attention" })).toMatchObject([
    { Row: "3", Result: "Not registered" },
  ]);
  for (const list of ["bulk", "import", "differences"] as const)
    await expect(rows(list)).rejects.toThrow("There is no such");
});

test("messages and a sync's differences are exported under their filters", async ({ portal, clock }) => {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  const times = { at: clock.now, receivedAt: clock.now, ackDueAt: clock.now, dueAt: clock.now };
  await portal.db.message.createMany({
    data: (["transferredAway", "autoRenewed"] as const).map((kind) => ({
      ...{ connectionId, kind, ...times, identity: kind, title: kind, searchText: kind, sealedText: "", notice: {} },
      domainNames: ["xn--kwhai-g9a.nz"],
      needsPerson: kind === "transferredAway",
    })),
  });
  expect(rowsOf(await exportList(portal, "messages"))).toMatchObject([
    { Kind: "Transferred away", About: "kōwhai.nz" },
  ]);
  expect(rowsOf(await exportList(portal, "messages", { view: "all" }))).toHaveLength(2);

  const found = [
    { subject: "domain:kea.nz", kind: "changed" as const, changes: [{ field: "Locked", before: "No", after: "Yes" }] },
    { subject: "handle:RH1", kind: "added" as const, changes: [] },
  ];
  const { id } = await openSync(portal, staff, { connectionId, reportOnly: true });
  await portal.db.syncRun.update({ where: { id }, data: { found: { create: found } } });
  expect(rowsOf(await exportList(portal, "differences", { run: String(id), kind: "changed" }))).toEqual([
    { About: "kea.nz", Difference: "Changed", "Ours → the registry's": "Locked: No → Yes" },
  ]);
});
