import { Readable } from "node:stream";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { type ExportName, listExports } from "@/lib/bulk/exports/lists";
import { requireImport, startImport } from "@/lib/bulk/imports/control-import";
import { previewUpload } from "@/lib/bulk/imports/create-import";
import type { ImportKind } from "@/lib/bulk/imports/fields";
import { listImportRows } from "@/lib/bulk/imports/list-import-rows";
import { importKind } from "@/lib/bulk/imports/run-imports";
import { tallyImport } from "@/lib/bulk/imports/tally-import";
import { storeUpload } from "@/lib/platform/files/uploads";
import type { Portal } from "@/lib/registry/operations/portal";
import { drain } from "@/lib/registry/operations/run-batch";
import { staff } from "./fixtures";
import { workJobs } from "./jobs";

export async function resultOf(portal: Portal, id: string) {
  const job = await requireImport(portal.db, id);
  return {
    ...job,
    failure: job.header.failure,
    handled: job.header.done,
    ...(await tallyImport(portal.db, id)),
    rows: (await listImportRows(portal, id, { show: undefined })).rows,
  };
}

export async function uploadFile(portal: Portal, file: string | Buffer, kind: ImportKind = "domains") {
  const upload = await storeUpload(portal, staff, { name: "list.csv", body: Readable.from([Buffer.from(file)]) });
  return (await previewUpload(portal, staff, { kind, uploadId: upload.id, mapping: {} })).id;
}

/** As the screen and the worker do it. */
export async function previewFile(portal: Portal, file: string | Buffer, kind: ImportKind = "domains") {
  const id = await uploadFile(portal, file, kind);
  await workJobs(portal, importKind);
  return resultOf(portal, id);
}

export async function runPreviewed(portal: Portal, id: string, update = false) {
  await startImport(portal, staff, { id, reason: "A test", update });
  for (let round = 0; round < 3; round += 1) {
    await workJobs(portal, importKind);
    await workJobs(portal, bulkKind);
    await drain(portal);
  }
  return resultOf(portal, id);
}

export async function importFile(portal: Portal, file: string | Buffer, kind: ImportKind = "domains") {
  return runPreviewed(portal, (await previewFile(portal, file, kind)).id);
}

export async function exportList(portal: Portal, list: ExportName, query: Record<string, string> = {}) {
  let text = "";
  for await (const part of (await listExports[list].run(portal, staff, query)).csv) text += part;
  return text;
}
