import type { Action, ActionName } from "../schema/actions";
import type { Reply } from "../schema/replies";
import type { SrsResponse } from "../schema/responses";
import { DocumentError, NoAnswerError, RefusedError } from "./failures";
import type { ActionResult } from "./match-reply";

export type PagedActionName = { [N in ActionName]: "SkipResults" extends keyof Action<N> ? N : never }[ActionName];

const defaultPageSize = 100;

/** Asks for page after page, from the query's SkipResults, halving MaxResults whenever a page is too large. */
export async function* readPages(
  query: Action<PagedActionName>,
  send: (page: Action) => Promise<ActionResult>,
): AsyncGenerator<Reply> {
  if (query.CountResults) throw new RangeError("A query with CountResults has no pages. Use send.");
  let size = query.MaxResults || defaultPageSize;
  let skip = query.SkipResults ?? 0;
  for (;;) {
    let page: Reply;
    try {
      // Each page gets an id of its own, so that one page cannot pass for another.
      const result = await send({ ...query, QryId: undefined, MaxResults: size, SkipResults: skip || undefined });
      if (!result.ok) throw new RefusedError(result.error);
      page = result.response;
    } catch (error) {
      if (size === 1 || !isTooLarge(error)) throw error;
      size = Math.ceil(size / 2);
      continue;
    }
    yield page;

    const rows = rowsIn(page);
    // The flag is optional, so without it only a short page proves that there is no more.
    if (rows === 0 || !(page.MoreRowsAvailable ?? rows >= size)) return;
    skip += rows;
  }
}

function rowsIn({ Domain, Handle, BillingTrans, Message, Response }: SrsResponse): number {
  return [Domain, Handle, BillingTrans, Message, Response].reduce((sum, rows) => sum + (rows?.length ?? 0), 0);
}

function isTooLarge(failure: unknown): boolean {
  if (failure instanceof NoAnswerError) return failure.reason === "too-large";
  const isRefusal = failure instanceof RefusedError || failure instanceof DocumentError;
  return isRefusal && failure.error.ErrorId === "RESPONSE_TOO_LARGE";
}
