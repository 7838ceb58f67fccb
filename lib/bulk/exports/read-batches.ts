import { type Listing, readPage } from "@/lib/platform/keyset";

const BATCH_SIZE = 1_000;

/** The whole of a list, by keyset, so that a long one takes no more memory than a short one. */
export async function* readBatches<Row extends { id: string | number }>(
  listing: Pick<Listing<Row>, "sort" | "fetch">,
): AsyncGenerator<Row[]> {
  let after: string | undefined;
  do {
    const page = await readPage({ after }, { ...listing, size: BATCH_SIZE, count: async () => 0 });
    yield page.rows;
    after = page.next;
  } while (after);
}
