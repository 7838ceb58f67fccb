import { Readable } from "node:stream";
import { expect } from "vitest";
import type { z } from "zod";
import { storeUpload } from "@/lib/platform/files/uploads";
import type { Portal } from "@/lib/registry/operations/portal";
import { RegistryUnavailable } from "@/lib/registry/registry";
import { test } from "@/testing/bulk";
import { staff } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { ROWS_PER_CHECK } from "./build-preview";
import { bulkKind } from "./bulk-kind";
import { checkList } from "./check-list";
import { bulkRowQuery, listBulkRows } from "./get-bulk-job";
import { previewBulkJob, previewInput } from "./preview-bulk-job";
import { readPastedList } from "./read-pasted-list";

type Input = z.input<typeof previewInput>;

async function preview(portal: Portal, names: Input["names"], action: Input["action"] = { type: "cancel" }) {
  return previewBulkJob(portal, staff, previewInput.parse({ action, names }));
}

test("a bad file never means all domains", async ({ bulk, portal }) => {
  const [held] = await bulk.hold(50);
  const fromFile = async (text: string) => {
    const { id } = await storeUpload(portal, staff, { name: "list.csv", body: Readable.from([Buffer.from(text)]) });
    return preview(portal, { from: "file", uploadId: id });
  };

  await expect(fromFile(`${held}\n`)).rejects.toThrow(/no header row/);
  await expect(fromFile("")).rejects.toThrow(/is empty/);
  await expect(fromFile("\ufeff\r\n\r\n")).rejects.toThrow(/is empty/);
  await expect(fromFile("domain\r\n")).rejects.toThrow(/no rows under its header/);
  await expect(fromFile(`site\n${held}\n`)).rejects.toThrow(/No column is headed "domain"/);
  await expect(fromFile(`domain\n${held}\nweka.nz,tui.nz\n`)).rejects.toThrow(/Row 3, column B/);
  await expect(preview(portal, { from: "list", text: " ,;\n" })).rejects.toThrow(/no names/);
  await expect(preview(portal, { from: "selection", text: "" })).rejects.toThrow(/at least one name/);
  await expect(preview(portal, { from: "filter", filter: { status: "held", q: "nothing" } })).rejects.toThrow(
    /no names/,
  );
  expect([await portal.db.bulkJob.count(), await portal.db.operation.count()]).toEqual([0, 0]);

  const job = await bulk.checked(await fromFile(`\ufeffNote;DOMAIN\r\nx;${held!.toUpperCase()}\r\ny;\r\nz;*\r\n`));
  expect(job).toMatchObject({ title: "Cancel 1 domain", counts: { ready: 1, skipped: 2 } });
  expect((await bulk.rows(job))[0]).toMatchObject({ name: held, line: 2 });
});

test("a filter is fixed to its names at the preview", async ({ bulk, desk, portal }) => {
  await desk.register("kea-one.nz");
  await desk.register("weka.nz");
  const job = await preview(
    portal,
    { from: "filter", filter: { status: "held", q: "kea" } },
    { type: "renew", termMonths: 12 },
  );
  await desk.register("kea-two.nz");

  expect((await bulk.run(await bulk.checked(job))).source).toBe("Every domain with us, matching “kea”");
  expect(await bulk.renewedAtRegistry()).toEqual(["kea-one.nz"]);
});

test("the worker builds a long preview, outlasting a registry that is down", async ({
  bulk,
  desk,
  portal,
  sandbox,
}) => {
  const names = Array.from({ length: ROWS_PER_CHECK }, (_, at) => `new-${at}.nz`);
  const action = { type: "register" as const, termMonths: 12, customerId: (await desk.customer()).id };
  const job = await preview(portal, { from: "list", text: [...names, "NEW-0.nz", "zzz.nz"].join("\n") }, action);
  await expect(bulk.start(job)).rejects.toThrow(/not finished/);

  await sandbox.control("PUT", "/faults", { down: true });
  await expect(workJobs(portal, bulkKind)).rejects.toThrow(RegistryUnavailable);
  expect(await bulk.view(job)).toMatchObject({ state: "checking", holdUp: expect.any(String), counts: { skipped: 0 } });
  await sandbox.control("PUT", "/faults", {});
  await workJobs(portal, bulkKind);

  const view = await bulk.view(job);
  expect(view).toMatchObject({ state: "ready", holdUp: null, counts: { ready: 501, repeated: 1 } });
  const last = await listBulkRows(portal, view, bulkRowQuery.parse({ after: "500" }));
  expect(last.rows.map(({ label, message }) => [label, message])).toEqual([
    ["new-0.nz", "Only its first mention counts, on line 1."],
    ["zzz.nz", null],
  ]);
  const earlier = await listBulkRows(portal, view, bulkRowQuery.parse({ before: last.previous }));
  expect([earlier.rows[0]!.position, earlier.next, last.next]).toEqual([451, "500", undefined]);
});

test("a pasted list is checked at the registry, up to its limit", async ({ desk, portal, rival }) => {
  await desk.register("ours.nz");
  await rival.register("taken.nz");
  const answers = await checkList(portal, staff, { text: "free.nz, FREE.nz\r\nours.nz taken.nz\n\nmy shop.nz" });
  expect(answers.map(({ status }) => status)).toEqual(["available", "ours", "taken", "invalid"]);

  const text = Array.from({ length: 1_001 }, (_, at) => `n${at}.nz`).join("\n");
  await expect(checkList(portal, staff, { text })).rejects.toThrow(/1,001 names.*at most 1,000/);
});

test("a pasted UDAI is never taken for a name", () => {
  expect(readPastedList("kea.nz\t0aB3xY7k\n0aB3xY7k, ngā.nz\n\n0aB3xY7k\ntui.nz", { withCodes: true })).toEqual([
    { name: "kea.nz", udai: "0aB3xY7k", line: 1 },
    { name: "ngā.nz", udai: "0aB3xY7k", line: 2 },
    { name: "", udai: undefined, line: 4 },
    { name: "tui.nz", udai: undefined, line: 5 },
  ]);
});
