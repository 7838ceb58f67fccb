import { expect } from "vitest";
import { bufferSource } from "@/lib/platform/files/file-source";
import { storeUpload } from "@/lib/platform/files/uploads";
import { listUnfinished } from "@/lib/platform/jobs/form-job";
import { finishJob, runJob, stopJob } from "@/lib/platform/jobs/run-job";
import type { Platform } from "@/lib/platform/platform";
import { MAX_ALIKE } from "@/lib/reconciliation/matching/store-statement-lines";
import { staff, test } from "@/testing/fixtures";
import { crashAt, tripping } from "@/testing/form-jobs";
import { importStatement, previewStatement, statementInput } from "./import-statement";
import { statementImportJob as importing, statementPreviewJob as previewing } from "./statement-jobs";

async function upload(portal: Platform, rows: string[], more = {}) {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  const body = bufferSource("", Buffer.from(["Date,Domain,Amount", ...rows].join("\n"))).read();
  const { id: uploadId } = await storeUpload(portal, staff, { name: "march.csv", body });
  const mapping = { date: 0, domain: 1, amount: 2 };
  return statementInput.parse({ connectionId, uploadId, mapping, gst: "without", ...more });
}

const rowsOf = (count: number, names = count) =>
  Array.from({ length: count }, (_, at) => `2027-03-01,k${at % names}.nz,22.00`);

const stored = ({ db }: Platform) =>
  Promise.all([db.registryLine.count(), db.statementEntry.count(), db.statementFile.count(), db.statementSpan.count()]);

test("an import that is stopped, fails or crashes stores nothing, and after a crash it is made once", async ({
  portal,
}) => {
  const input = await upload(portal, rowsOf(2_500));
  for (const when of ["Reading its rows", "done"]) {
    const { jobId } = await importing.start(portal, staff, input);
    const stopping = tripping(importing, (said) => said === when && stopJob(portal, importing, staff, jobId));
    expect(await finishJob(portal, stopping, jobId)).toMatchObject({ state: "stopped" });
    expect(await stored(portal)).toEqual([0, 0, 0, 0]);
  }

  const bad = await importing.start(portal, staff, await upload(portal, [...rowsOf(2_500), "2027-03-01,kea.nz,much"]));
  await finishJob(portal, importing, bad.jobId);
  expect(await listUnfinished(portal, importing)).toMatchObject([
    { state: "failed", failure: expect.stringContaining("Nothing was imported. Row 2502, column C") },
  ]);

  const { jobId } = await importing.start(portal, staff, input);
  await expect(runJob(portal, tripping(importing, crashAt("done")), jobId)).rejects.toThrow("Crashed");
  expect(await stored(portal)).toEqual([0, 0, 0, 0]);
  const done = { state: "done", result: { value: { added: 2_500, addedCents: 5_500_000 } } };
  expect(await finishJob(portal, importing, jobId)).toMatchObject(done);
  expect(await finishJob(portal, importing, (await importing.start(portal, staff, input)).jobId)).toMatchObject(done);
  expect(await stored(portal)).toEqual([2_500, 2_500, 1, 1]);
});

test("an import adds what its preview said, or nothing", async ({ portal }) => {
  const input = await upload(portal, rowsOf(3));
  const { result } = await finishJob(portal, previewing, (await previewing.start(portal, staff, input)).jobId);
  expect(result?.value).toMatchObject({ added: 3, known: 0 });
  await importStatement(portal, staff, await upload(portal, rowsOf(1)));
  await expect(importStatement(portal, staff, { ...input, shown: result?.value })).rejects.toThrow(
    "changed since the preview, and now lacks 2 lines",
  );
  expect(await portal.db.registryLine.count()).toBe(1);

  const unmapped = await previewing.start(portal, staff, { ...input, mapping: { date: 0, domain: 1 } });
  expect(await finishJob(portal, previewing, unmapped.jobId)).toMatchObject({ result: { field: "mapping.amount" } });
});

test("look-alikes are counted across batches, up to their limit", async ({ portal }) => {
  await importStatement(portal, staff, await upload(portal, rowsOf(2_100, 3)));
  const more = await importStatement(portal, staff, await upload(portal, rowsOf(2_106, 3)));
  expect(more).toMatchObject({ added: 6, known: 2_100 });
  expect((await portal.db.registryLine.aggregate({ _max: { occurrence: true } }))._max.occurrence).toBe(702);

  const alike = async (count: number) => previewStatement(portal, staff, await upload(portal, rowsOf(count, 1)));
  expect(await alike(MAX_ALIKE)).toMatchObject({ added: MAX_ALIKE - 702, known: 702 });
  await expect(alike(MAX_ALIKE + 1)).rejects.toThrow("More than 10,000 lines have the same domain, day and amount");
});

test("a total of the whole file may come first, or on every page", async ({ portal }) => {
  const pages = (total: string) => rowsOf(1_200).flatMap((row) => [`Total,,${total}`, row]);
  const problemsOf = async (rows: string[]) =>
    (await previewStatement(portal, staff, await upload(portal, rows))).problems;
  expect(await problemsOf(pages("26400.00"))).toEqual([]);
  expect(await problemsOf(pages("26400.01"))).toEqual([expect.stringContaining("Row 2 gives a total of $26,400.01")]);
});
