import { z } from "zod";
import { bulkRowQuery, rowsShown } from "@/lib/bulk/actions/get-bulk-job";
import { importRowListing, importRowQuery, type ImportRowView } from "@/lib/bulk/imports/list-import-rows";
import { outcomeLabel, spellChange } from "@/lib/bulk/imports/outcomes";
import { nzDate } from "@/lib/platform/calendar";
import type { BulkRow, BulkRowState, Prisma, SyncDifference } from "@/lib/platform/database";
import type { CsvColumns } from "@/lib/platform/files/write-csv";
import { readBatches } from "@/lib/platform/keyset";
import { Problem } from "@/lib/platform/problem";
import { differenceLabels, differenceListQuery, getSyncRun } from "@/lib/portfolio/sync/list-syncs";
import { describeChanges, subjectOf } from "./activity";
import { defineExport, ownerId } from "./export-list";

const differenceColumns: CsvColumns<SyncDifference> = {
  About: subjectOf,
  Difference: (difference) => differenceLabels[difference.kind],
  "Ours → the registry's": describeChanges,
};

export const differenceExport = defineExport({
  title: "sync differences",
  query: differenceListQuery.extend({ run: z.string().max(20).optional().catch(undefined) }),
  columns: differenceColumns,
  async read(portal, { run, kind }) {
    const found = await getSyncRun(portal, run);
    if (!found) throw new Problem("There is no such sync.");
    return readBatches<SyncDifference>({
      sort: { field: "id", type: "number" },
      fetch: (seek) => portal.db.syncDifference.findMany({ ...seek, where: { ...seek.where, runId: found.id, kind } }),
    });
  },
});

const bulkLabels: Record<BulkRowState, string> = {
  unchecked: "Not checked yet",
  repeated: "Repeated",
  skipped: "Skipped",
  ready: "Ready",
  underWay: "Under way",
  done: "Done",
  failed: "Failed",
  stopped: "Not sent",
};

const bulkColumns: CsvColumns<BulkRow> = {
  Row: (row) => row.line ?? row.position,
  Domain: (row) => row.label,
  Result: (row) => bulkLabels[row.state],
  Note: (row) => row.message,
  "Price with GST": ({ cents }) => (cents === null ? null : cents / 100),
  "Expiry before": ({ expiresAt }) => expiresAt && nzDate(expiresAt),
  "Expiry after": ({ newExpiresAt }) => newExpiresAt && nzDate(newExpiresAt),
};

export const bulkExport = defineExport({
  title: "bulk results",
  query: bulkRowQuery.extend({ job: ownerId }),
  columns: bulkColumns,
  async read({ db }, { job, show }) {
    if (!job || !(await db.bulkJob.count({ where: { id: job } }))) throw new Problem("There is no such bulk job.");
    return (async function* () {
      for (let after: number | undefined = 0; after !== undefined;) {
        const where: Prisma.BulkRowWhereInput = { ...rowsShown(show), jobId: job, position: { gt: after } };
        const rows: BulkRow[] = await db.bulkRow.findMany({ where, orderBy: { position: "asc" }, take: 1_000 });
        yield rows;
        after = rows.at(-1)?.position;
      }
    })();
  },
});

const importColumns: CsvColumns<ImportRowView> = {
  Row: (row) => row.line,
  Name: (row) => row.label,
  Result: (row) => outcomeLabel(row.outcome, row.applied),
  Customer: (row) => row.customer?.name,
  Note: (row) => row.detail,
  Warning: (row) => row.warning,
  Changes: (row) => row.changes.map(spellChange).join("; "),
};

export const importExport = defineExport({
  title: "import results",
  query: importRowQuery.extend({ import: ownerId }),
  columns: importColumns,
  async read(portal, { import: id, show }) {
    if (!id || !(await portal.db.import.count({ where: { id } }))) throw new Problem("There is no such import.");
    return readBatches(importRowListing(portal, id, show));
  },
});
