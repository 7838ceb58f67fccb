import { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import { nzDate } from "@/lib/platform/calendar";
import { type CsvColumns, writeCsv } from "@/lib/platform/files/write-csv";
import type { Portal } from "@/lib/registry/operations/portal";

interface CsvFile {
  name: string;
  csv: AsyncGenerator<string>;
}

export interface ListExport {
  permission: Permission;
  /** `given` is the list page's own query, so that the file holds what the page shows, on every page. */
  run(portal: Portal, actor: Actor, given: Record<string, unknown>): Promise<CsvFile>;
}

interface Definition<Query, Row> {
  /** Finishes "Exported …", and names the file. */
  title: string;
  permission?: Permission;
  query: z.ZodType<Query>;
  columns: CsvColumns<Row>;
  /** It may throw a Problem before it gives its batches. */
  read(portal: Portal, query: Query): AsyncIterable<Row[]> | Promise<AsyncIterable<Row[]>>;
}

const notFilters = ["after", "before", "sort", "direction"];

/** Call it before the first byte, since a download that is cut off has still let data out. It gives the time. */
export async function auditExport(portal: Portal, actor: Actor, title: string, query: object = {}): Promise<Date> {
  const at = await portal.clock.now();
  const filter = Object.entries(query)
    .filter(([name, value]) => value !== undefined && value !== "" && !notFilters.includes(name))
    .map(([name, value]) => `${name}: ${String(value).replaceAll("\0", "").slice(0, 100)}`);
  const summary = `Exported ${title}${filter.length > 0 ? ` (${filter.join(", ")})` : ""}`;
  await audit(portal.db, { at, actor, event: "export.download", subject: "export:csv", summary });
  return at;
}

export function defineExport<Query extends object, Row>(definition: Definition<Query, Row>): ListExport {
  const { title, permission = "portal:read", columns } = definition;
  return {
    permission,
    async run(portal, actor, given) {
      const query = definition.query.parse(given);
      const batches = await definition.read(portal, query);
      const at = await auditExport(portal, actor, title, query);
      return { name: `${title.replace(/^the /, "")} ${nzDate(at)}.csv`, csv: writeCsv(columns, batches) };
    },
  };
}

/** An id that is missing or malformed finds nothing. */
export const ownerId = z.guid().optional().catch(undefined);
