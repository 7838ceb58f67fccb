import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { getOwnJob } from "@/lib/platform/jobs/form-job";
import { finishJob } from "@/lib/platform/jobs/run-job";
import type { Platform } from "@/lib/platform/platform";
import { staff, test } from "@/testing/fixtures";
import { workbook } from "@/testing/workbook";
import { bufferSource } from "./file-source";
import { findLayout } from "./find-layout";
import { readOutline } from "./outline";
import { openUpload, receiveUpload, uploadJob } from "./uploads";

const fields = { name: { label: "domain", headings: ["domain"], required: true } };
const receive = (portal: Platform, bytes: Buffer) =>
  receiveUpload(portal, staff, { name: "a.xlsx", body: bufferSource("", bytes).read() });

test("once the worker has read an upload, its columns are found without reading it", async ({ portal }) => {
  const { id, jobId } = await receive(portal, workbook({ Notes: [["a"], ["b"]], Names: [["domain"], ["kea.nz"]] }));
  await expect(openUpload(portal, staff, id)).rejects.toThrow("has not been read");
  await finishJob(portal, uploadJob, jobId);
  await portal.db.uploadChunk.deleteMany({ where: { position: { gte: 0 } } });
  expect(await findLayout(await openUpload(portal, staff, id), fields)).toMatchObject({
    sheet: "Names",
    sample: [["kea.nz"]],
  });
  expect(JSON.stringify([await portal.db.uploadChunk.findMany(), await portal.db.job.findMany()])).not.toContain(
    "kea.nz",
  );
});

test("a file that cannot be read fails its job, which only its sender can follow", async ({ portal }) => {
  const { jobId: id } = await receive(portal, Buffer.from("%PDF-1.7"));
  await finishJob(portal, uploadJob, id);
  expect(await getOwnJob(portal, staff, { id })).toMatchObject({ failure: expect.stringContaining("This is a PDF") });
  await expect(getOwnJob(portal, { id: randomUUID(), name: "Another" }, { id })).rejects.toThrow("no such job");
});

test("an outline has a limit of its own", async () => {
  const wide = (cell: number) =>
    readOutline(bufferSource("a.csv", Buffer.from(`${Array(1_000).fill("a".repeat(cell)).join()}\n`.repeat(51))));
  expect((await wide(80))[0]?.rows).toHaveLength(50);
  await expect(wide(81)).rejects.toThrow("first rows of this file hold more");
});
