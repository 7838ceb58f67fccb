import { z } from "zod";
import { type Change, changesOf } from "@/lib/platform/change";
import { withinDates } from "@/lib/platform/calendar";
import type { AuditEntry, Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { searchTerm } from "@/lib/platform/search-text";
import { nameSearchTerm } from "@/lib/registry/names/domain-name";
import { describeSubjects, type Subject } from "./describe-subjects";

const text = z
  .string()
  .regex(/^[^\0]{1,300}$/)
  .optional()
  .catch(undefined);
const date = z.iso
  .date()
  .refine((day) => day >= "1900" && day < "9999")
  .optional()
  .catch(undefined);

/** Read from a URL, so whatever makes no sense is dropped. */
export const auditFilter = z.object({
  q: z.string().max(2_000).optional().catch(undefined),
  /** The name of whoever did it. */
  who: text,
  /** An event or the start of one, such as "domain" or "domain.renew", or "refused" for all that were not done. */
  kind: text,
  /** New Zealand dates, both included. */
  from: date,
  to: date,
  /** Such as "domain:kea.nz". */
  subject: text,
});

export const auditListQuery = z.object({ ...auditFilter.shape, ...pageQuery.shape });

type AuditFilter = z.output<typeof auditFilter>;
type AuditListQuery = z.output<typeof auditListQuery>;

export interface AuditRow extends Omit<AuditEntry, "changes" | "searchText"> {
  changes: Change[];
  about: Subject;
}

function ofKind(kind: string): Prisma.AuditEntryWhereInput {
  if (kind === "refused") return { event: { endsWith: ".refused" } };
  return { OR: [{ event: kind }, { event: { startsWith: `${kind}.` } }] };
}

export function auditEntriesFiltered(filter: AuditFilter): Prisma.AuditEntryWhereInput {
  const words = (filter.q ?? "").slice(0, 300).split(/\s+/).filter(Boolean);
  const terms = words.map((word) => (/^https?:|^www\.|xn--/i.test(word) ? nameSearchTerm(word) : searchTerm(word)));
  return {
    AND: [...terms.map((term) => ({ searchText: { contains: term } })), filter.kind ? ofKind(filter.kind) : {}],
    actorName: filter.who,
    subject: filter.subject,
    at: withinDates(filter.from, filter.to),
  };
}

/** Newest first. */
export function listAuditEntries(platform: Platform, query: AuditListQuery): Promise<Page<AuditRow>> {
  return readAuditPage(platform, auditEntriesFiltered(query), query);
}

export async function readAuditPage(
  { db }: Platform,
  where: Prisma.AuditEntryWhereInput,
  query: z.output<typeof pageQuery>,
): Promise<Page<AuditRow>> {
  const page = await readPage<AuditEntry>(query, {
    sort: { field: "id", type: "number", descending: true },
    count: () => db.auditEntry.count({ where }),
    fetch: (seek) => db.auditEntry.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
  const describe = await describeSubjects(
    db,
    page.rows.map(({ subject }) => subject),
  );
  const rows = page.rows.map((entry) => ({
    ...entry,
    changes: changesOf(entry),
    about: describe(entry.subject),
  }));
  return { ...page, rows };
}
