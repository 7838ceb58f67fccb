import { z } from "zod";
import { type Change, changesOf } from "@/lib/platform/change";
import type { ImportRow, Prisma } from "@/lib/platform/database";
import { type Listing, type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { type ImportView, viewImport } from "./control-import";
import { withValues } from "./fields";
import { needsAttention, type RowOutcome, rowOutcomes } from "./outcomes";

/** Read from a URL, so whatever makes no sense is dropped. */
export const importRowQuery = pageQuery.extend({
  show: z
    .enum(["attention", ...rowOutcomes])
    .optional()
    .catch(undefined),
});

export type ImportRowQuery = z.output<typeof importRowQuery>;

/** A row without its UDAI. */
export interface ImportRowView extends Pick<ImportRow, "id" | "line" | "name" | "applied" | "detail" | "warning"> {
  /** The domain with its macrons, or else what the file says. */
  label: string;
  outcome: RowOutcome;
  changes: Change[];
  customer: { id: string; name: string; isNew: boolean } | null;
}

function viewRow(row: ImportRow): ImportRowView {
  const { id, line, name, applied, detail, warning, customerId, customerName } = row;
  const given = withValues(row).values;
  return {
    ...{ id, line, name, applied, detail, warning },
    label: name ? unicodeOf(name) : (given.domain ?? given.name ?? customerName ?? given.email ?? ""),
    outcome: row.outcome as RowOutcome,
    changes: changesOf(row),
    customer: customerId ? { id: customerId, name: customerName ?? "", isNew: row.newReference !== null } : null,
  };
}

export function importRowListing(
  { db }: Platform,
  importId: string,
  show: ImportRowQuery["show"],
): Listing<ImportRowView> {
  const attention = { OR: [{ outcome: { in: rowOutcomes.filter(needsAttention) } }, { warning: { not: null } }] };
  const where: Prisma.ImportRowWhereInput = {
    importId,
    ...(show === "attention" ? attention : { outcome: show ?? { not: null } }),
  };
  return {
    sort: { field: "line", type: "number" },
    count: () => db.importRow.count({ where }),
    fetch: async (seek) => (await db.importRow.findMany({ ...seek, where: { AND: [where, seek.where] } })).map(viewRow),
  };
}

export function listImportRows(
  platform: Platform,
  importId: string,
  query: ImportRowQuery,
): Promise<Page<ImportRowView>> {
  return readPage(query, importRowListing(platform, importId, query.show));
}

export async function listRecentImports({ db }: Platform): Promise<ImportView[]> {
  const recent = await db.import.findMany({
    where: { attended: false },
    include: { header: true },
    orderBy: { id: "desc" },
    take: 20,
  });
  return recent.map(viewImport);
}
