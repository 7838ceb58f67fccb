import { z } from "zod";
import { type Operation, OperationState, type Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, readPage } from "@/lib/platform/keyset";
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
export async function listOperations({ db }: Platform, query: OperationListQuery): Promise<Page<OperationView>> {
  const where: Prisma.OperationWhereInput = {
    state: query.state === "open" ? { in: openStates } : query.state,
    subject: query.subject,
  };
  const page = await readPage<Operation>(query, {
    sort: { field: "position", type: "number", descending: true },
    count: () => db.operation.count({ where }),
    fetch: (seek) => db.operation.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
  return { ...page, rows: page.rows.map(viewOperation) };
}
