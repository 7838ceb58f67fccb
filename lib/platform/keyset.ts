import { z } from "zod";

export const PAGE_SIZE = 50;
const BATCH_SIZE = 1_000;

const cursor = z.string().max(2_000).optional().catch(undefined);

/** The paging part of a list's URL. */
export const pageQuery = z.object({ after: cursor, before: cursor });
export type PageQuery = z.output<typeof pageQuery> & { pageSize?: number };

export interface Page<Row> {
  rows: Row[];
  total: number;
  /** Pass as `after`. */
  next: string | undefined;
  /** Pass as `before`. */
  previous: string | undefined;
}

/** Arguments for Prisma's findMany. Join `where` to the list's own filter with AND. */
interface Seek {
  where: object;
  orderBy: Record<string, "asc" | "desc">[];
  take: number;
}

export interface Listing<Row> {
  /** A column that is never null. The id breaks ties. */
  sort: { field: keyof Row & string; type: "text" | "number" | "date"; descending?: boolean };
  size?: number;
  count(): Promise<number>;
  fetch(seek: Seek): Promise<Row[]>;
}

const values = {
  text: z.string().refine((text) => !text.includes("\0")),
  number: z.int32(),
  date: z.iso.datetime().transform((text) => new Date(text)),
};

function readCursor(text: string | undefined, type: keyof typeof values): [unknown, unknown] | undefined {
  try {
    const parsed: unknown = JSON.parse(Buffer.from(text ?? "", "base64url").toString());
    return z.tuple([values[type], z.union([z.guid(), z.int32()])]).parse(parsed);
  } catch {
    // A cursor that was cut short, or made under another sort, opens the first page.
    return undefined;
  }
}

/** A page that costs the same however deep it lies, and neither skips nor repeats a row when others are added. */
export async function readPage<Row extends { id: string | number }>(
  query: PageQuery,
  { sort, size = query.pageSize ?? PAGE_SIZE, count, fetch }: Listing<Row>,
): Promise<Page<Row>> {
  const before = readCursor(query.before, sort.type);
  const from = before ?? readCursor(query.after, sort.type);
  const downwards = Boolean(sort.descending) !== Boolean(before);
  const [beyond, bound, direction] = downwards ? (["lt", "lte", "desc"] as const) : (["gt", "gte", "asc"] as const);
  // The plain bound is what lets PostgreSQL start in the middle of the index.
  const where = from
    ? {
        AND: [
          { [sort.field]: { [bound]: from[0] } },
          { OR: [{ [sort.field]: { [beyond]: from[0] } }, { id: { [beyond]: from[1] } }] },
        ],
      }
    : {};
  const orderBy = [...new Set([sort.field, "id"])].map((field) => ({ [field]: direction }));

  const [found, total] = await Promise.all([fetch({ where, orderBy, take: size + 1 }), count()]);
  const more = found.length > size;
  const rows = before ? found.slice(0, size).reverse() : found.slice(0, size);
  const cursorAt = (row: Row | undefined): string | undefined =>
    row && Buffer.from(JSON.stringify([row[sort.field], row.id])).toString("base64url");
  return {
    rows,
    total,
    next: before || more ? cursorAt(rows.at(-1)) : undefined,
    previous: (before ? more : from) ? cursorAt(rows[0]) : undefined,
  };
}

/** The whole of a list, by keyset, so that a long one takes no more memory than a short one. */
export async function* readBatches<Row extends { id: string | number }>(
  listing: Pick<Listing<Row>, "sort" | "fetch">,
  size = BATCH_SIZE,
): AsyncGenerator<Row[]> {
  let after: string | undefined;
  do {
    const page = await readPage({ after }, { ...listing, size, count: async () => 0 });
    yield page.rows;
    after = page.next;
  } while (after);
}
