import { z } from "zod";
import type { XeroExport } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { billIsWhole, billLinesWaiting } from "./bill-rows";
import { writeXeroCsv, type XeroRow } from "./xero-csv";

const storedCells = z.record(z.string(), z.string());

export type ExportView = Omit<XeroExport, "netCents" | "gstCents" | "key"> & { netCents: number; gstCents: number };

interface Waiting {
  /** Invoices and credit notes that no batch holds, and their total with GST. */
  documents: number;
  salesCents: number;
  /** The registry's confirmed lines that no batch holds, and their total without GST. */
  billLines: number;
  billCents: number;
  /** Those that wait for the registry's invoice, or for the rest of their month. */
  unbilledLines: number;
  /** The registry's lines that are still in grace. */
  pendingLines: number;
}

function viewOf(batch: XeroExport): ExportView {
  return { ...batch, netCents: Number(batch.netCents), gstCents: Number(batch.gstCents) };
}

/** Newest first. */
export function listXeroExports({ db }: Platform, query: PageQuery): Promise<Page<ExportView>> {
  return readPage<ExportView>(query, {
    sort: { field: "id", type: "number", descending: true },
    size: 20,
    count: () => db.xeroExport.count(),
    fetch: async (seek) => (await db.xeroExport.findMany(seek)).map(viewOf),
  });
}

const batchNumber = z.coerce.number().pipe(z.int32().min(1));

export async function getXeroExport({ db }: Platform, given: string | undefined): Promise<ExportView | undefined> {
  const id = batchNumber.safeParse(given).data;
  const batch = id && (await db.xeroExport.findUnique({ where: { id } }));
  return batch ? viewOf(batch) : undefined;
}

export async function countWaiting({ db, clock }: Platform): Promise<Waiting> {
  const isWhole = await billIsWhole(db, await clock.now());
  const [waiting] = await db.$queryRaw<[Waiting]>`
    SELECT * FROM
      (SELECT count(*)::int AS documents, coalesce(sum("netCents" + "gstCents"), 0)::float8 AS "salesCents"
       FROM "Invoice" i WHERE NOT EXISTS (SELECT FROM "XeroExportLine" WHERE "sourceId" = i.id::text)) sales,
      (SELECT count(*) FILTER (WHERE whole)::int AS "billLines", count(*) FILTER (WHERE NOT whole)::int AS "unbilledLines",
         coalesce(sum(cents) FILTER (WHERE whole), 0)::float8 AS "billCents"
       FROM (SELECT cents, ${isWhole} AS whole FROM "RegistryLine" r WHERE ${billLinesWaiting}) lines) bills,
      (SELECT count(*)::int AS "pendingLines" FROM "RegistryLine" WHERE pending AND "withdrawnAt" IS NULL) pending`;
  return waiting;
}

export const downloadInput = z.object({ id: batchNumber, file: batchNumber.optional() });

/** One of a batch's files, or with none named all of its rows. It is the same each time. */
export async function downloadXeroExport(
  { db }: Platform,
  { id, file }: z.output<typeof downloadInput>,
): Promise<{ name: string; csv: AsyncGenerator<string> }> {
  const batch = await db.xeroExport.findUnique({ where: { id } });
  if (!batch || (file ?? 1) > batch.files) throw new Problem("There is no such file.");
  const { kind, files } = batch;
  async function* rows(): AsyncGenerator<XeroRow[]> {
    for (let at = file ?? 1; at <= (file ?? files); at += 1) {
      const found = await db.xeroExportRow.findMany({
        where: { exportId: id, file: at },
        orderBy: { position: "asc" },
      });
      yield found.map(({ cells }) => storedCells.parse(cells));
    }
  }
  const part = file && files > 1 ? `-${file}-of-${files}` : "";
  return { name: `xero-${kind}-batch-${id}${part}.csv`, csv: writeXeroCsv(kind, rows()) };
}
