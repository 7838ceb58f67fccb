import type { Page, Paging } from "@/sandbox/engine/queries/paging";
import { SrsRefusal } from "@/sandbox/srs/errors";
import type { Payload } from "@/sandbox/srs/handler";

const DEFAULT_RESULTS = 100;
const MAX_RESULTS = 1000;

export function readPaging(query: { MaxResults?: number; SkipResults?: number; CountResults?: boolean }): Paging {
  if (!query.CountResults) {
    return { skip: query.SkipResults ?? 0, limit: Math.min(query.MaxResults ?? DEFAULT_RESULTS, MAX_RESULTS) };
  }
  if (query.MaxResults !== undefined || query.SkipResults !== undefined) {
    throw new SrsRefusal("CONFLICTING_RESULTS_PARAMETERS", "CountResults cannot go with MaxResults or SkipResults");
  }
  return "count";
}

export function writePaging(page: Page<unknown>): Payload {
  return { Rows: page.rows.length, Count: page.count, MoreRowsAvailable: page.more || undefined };
}
