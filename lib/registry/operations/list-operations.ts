import { z } from "zod";
import { type Operation, OperationState, type Prisma } from "@/lib/platform/database";
import { type Listing, type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { openStates } from "./journal";
import { type OperationView, viewOperation } from "./operation-view";

/** Read from a URL, so whatever makes no sense is dropped. */
export const operationListQuery = pageQuery.extend({
  state: z
    .enum(["open", ...Object.values(OperationState)])
    .optional()
    .catch(undefined),
  /** Such as "domain:kea.nz". */
  subject: z
    .string()
    .regex(/^[\x20-\x7e]{1,300}$/)
    .optional()
    .catch(undefined),
});

type OperationListQuery = z.output<typeof operationListQuery>;

/** Newest first. */
export function operationListing({ db }: Platform, query: OperationListQuery): Listing<Operation> {
  const where: Prisma.OperationWhereInput = {
    state: query.state === "open" ? { in: openStates } : query.state,
    subject: query.subject,
  };
  return {
    sort: { field: "position", type: "number", descending: true },
    count: () => db.operation.count({ where }),
    fetch: (seek) => db.operation.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  };
}

export async function listOperations(platform: Platform, query: OperationListQuery): Promise<Page<OperationView>> {
  const page = await readPage(query, operationListing(platform, query));
  return { ...page, rows: page.rows.map(viewOperation) };
}
