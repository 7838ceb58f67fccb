import { z } from "zod";
import { invalid } from "@/lib/platform/explain";
import { type Page, PAGE_SIZE } from "@/lib/platform/keyset";

const MAX_PAGE_SIZE = 500;
const sizeRule = `A page holds 1 to ${MAX_PAGE_SIZE} results.`;

const paging = z.object({
  after: z.string().max(2_000).optional().describe("The `next` of the page before."),
  pageSize: z.coerce.number(sizeRule).int(sizeRule).min(1, sizeRule).max(MAX_PAGE_SIZE, sizeRule).default(PAGE_SIZE),
});

type Paging = z.output<typeof paging>;

/** A screen drops a filter that makes no sense. A script would then act on every row, so here it is refused. */
export function listInput<Query extends z.ZodObject>(query: Query): z.ZodType<z.output<Query> & Paging> {
  const filters = Object.entries<z.core.$ZodType>(query.shape)
    .filter(([name]) => name !== "before")
    .map(([name, field]) => [name, field instanceof z.ZodCatch ? z.optional(field.unwrap()) : field] as const);
  return z
    .object({ ...Object.fromEntries(filters), ...paging.shape })
    .transform((given) => ({ ...query.parse(given), ...paging.parse(given) }));
}

export function presentPage<Row, Shown>(
  { after }: Paging,
  { rows, total, next, previous }: Page<Row>,
  present: (row: Row) => Shown,
): { results: Shown[]; total: number; next: string | null } {
  // A cursor that cannot be read opens the first page, which would send a script round for ever.
  if (after && rows.length > 0 && !previous) {
    throw invalid([{ field: "after", detail: "This is not a `next` from this list in this order." }]);
  }
  return { results: rows.map(present), total, next: next ?? null };
}
