import { z } from "zod";
import type { Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { customerFilter } from "@/lib/portfolio/domains/list-domains";
import { handlesMatching, type HandleSummary, summariseHandle } from "./search-handles";

/** Read from a URL, so whatever makes no sense is dropped. */
export const handleFilter = z.object({
  q: z.string().max(2_000).optional().catch(undefined),
  customer: customerFilter,
  privacy: z.enum(["private", "public"]).optional().catch(undefined),
});

export const handleListQuery = z.object({ ...handleFilter.shape, ...pageQuery.shape });

type HandleFilter = z.output<typeof handleFilter>;
type HandleListQuery = z.output<typeof handleListQuery>;

export interface HandleRow extends HandleSummary {
  id: string;
  customer: { id: string; name: string; reference: string } | null;
  /** How many of our domains name it. */
  domains: number;
}

export function handlesFiltered(filter: HandleFilter): Prisma.HandleWhereInput {
  return {
    ...handlesMatching(filter.q ?? ""),
    customerId: filter.customer === "none" ? null : filter.customer,
    contact: filter.privacy && { path: ["privacy"], equals: filter.privacy === "private" },
  };
}

export function listHandles({ db }: Platform, query: HandleListQuery): Promise<Page<HandleRow>> {
  const where = handlesFiltered(query);
  return readPage<HandleRow>(query, {
    sort: { field: "handleId", type: "text" },
    count: () => db.handle.count({ where }),
    async fetch(seek) {
      const handles = await db.handle.findMany({
        ...seek,
        where: { AND: [where, seek.where] },
        include: { customer: { select: { id: true, name: true, reference: true } } },
      });
      const counts = await db.$queryRaw<{ id: string; domains: number }[]>`
        SELECT h.id, (
          SELECT count(*)::int FROM "Domain" d
          WHERE d."handleIds" @> ARRAY[h."handleId"] AND d."connectionId" = h."connectionId"
            AND d.status IN ('active', 'cancelled')) AS domains
        FROM "Handle" h WHERE h.id = ANY(${handles.map(({ id }) => id)}::uuid[])`;
      return handles.map((handle) => ({
        ...summariseHandle(handle),
        id: handle.id,
        customer: handle.customer,
        domains: counts.find(({ id }) => id === handle.id)?.domains ?? 0,
      }));
    },
  });
}
