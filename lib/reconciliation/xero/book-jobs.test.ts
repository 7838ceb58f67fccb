import { expect } from "vitest";
import { invoiceRunJob as issuing } from "@/lib/accounts/books/issue-invoices";
import { finishJob, runJob, stopJob } from "@/lib/platform/jobs/run-job";
import { chargeMany, issueAll } from "@/testing/books";
import { staff, test } from "@/testing/fixtures";
import { crashAt, tripping } from "@/testing/form-jobs";
import { xeroExportInput, xeroExportJob as exporting } from "./export-to-xero";

test("invoice runs that are stopped, crash and are repeated skip no number, and say what each issued", async ({
  portal,
}) => {
  await chargeMany(portal, [1_100, 1_100, 1_100, 1_100]);
  const start = async () => (await issuing.start(portal, staff, { through: "2027-03-31" })).jobId;
  const ended = (state: string, invoices: number, charges: number) => ({
    state,
    result: { value: { invoices, totalCents: charges * 3_444 } },
  });

  const first = await start();
  let batches = 0;
  const stopping = tripping(
    issuing,
    (said) => said === "more" && ++batches === 2 && stopJob(portal, issuing, staff, first),
  );
  expect(await finishJob(portal, stopping, first)).toMatchObject({ ...ended("stopped", 3, 1_100), total: 4_400 });

  const second = await start();
  await expect(runJob(portal, tripping(issuing, crashAt("more", 2)), second)).rejects.toThrow("Crashed");
  expect(await portal.db.invoice.count()).toBe(6);
  expect(await finishJob(portal, issuing, second)).toMatchObject(ended("done", 9, 3_300));
  expect(await finishJob(portal, issuing, await start())).toMatchObject(ended("done", 0, 0));

  const invoices = await portal.db.invoice.findMany({ orderBy: { serial: "asc" } });
  expect(invoices.map(({ serial }) => serial)).toEqual(Array.from({ length: 12 }, (_, at) => at + 1));
  expect(await portal.db.invoiceLine.count()).toBe(4_400);
});

test("an export that is stopped or crashes uses no number, and one that is repeated is one batch", async ({
  portal,
}) => {
  await chargeMany(portal, [2, 3]);
  await issueAll(portal);
  const input = xeroExportInput.parse({ key: "a", kind: "sales", to: "2027-03-31" });
  const start = async () => (await exporting.start(portal, staff, input)).jobId;

  const first = await start();
  const stopping = tripping(exporting, (said) => said === "done" && stopJob(portal, exporting, staff, first));
  expect(await finishJob(portal, stopping, first)).toMatchObject({ state: "stopped", done: 2 });
  const second = await start();
  await expect(runJob(portal, tripping(exporting, crashAt("done")), second)).rejects.toThrow("Crashed");
  expect([await portal.db.xeroExport.count(), await portal.db.xeroExportLine.count()]).toEqual([0, 0]);

  for (const id of [second, await start()]) {
    expect(await finishJob(portal, exporting, id)).toMatchObject({ state: "done", result: { value: { id: 1 } } });
  }
  expect(await portal.db.xeroExport.findMany()).toMatchObject([{ id: 1, documents: 2, lines: 5 }]);
});
