import { addDays } from "@/lib/platform/calendar";
import { type Job, type Prisma } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { type Named, readCustomers } from "@/lib/portfolio/transfers/list-transfers";
import { storedDetails } from "@/lib/registry/stored";
import type { Holder } from "./read-order";
import type { WholeRequest } from "./tell-registrant";

export interface RequestRow extends Omit<WholeRequest, "holder" | "items"> {
  job: Job;
  holder: Holder;
  customer: Named;
  items: Omit<WholeRequest["items"][number], "sealedCode" | "codeFingerprint">[];
}

const requestViews = {
  waiting: { job: { state: "waiting" } },
  declined: { job: { state: "stopped" } },
  /** With a domain that failed before it reached the journal, and so is in no list of operations. */
  unsent: { items: { some: { failure: { not: null }, operationId: null } } },
} satisfies Record<string, Prisma.TransferRequestWhereInput>;

export function countWaiting({ db }: Platform): Promise<number> {
  return db.transferRequest.count({ where: { job: { state: "waiting" } } });
}

/** Domains that staff approved, and that have failed within the last day. Newest first. */
export async function listLatestFailures({ db, clock }: Platform): Promise<{ id: string; name: string }[]> {
  const job: Prisma.JobWhereInput = {
    OR: [{ state: "running" }, { state: "done", endedAt: { gt: addDays(await clock.now(), -1) } }],
  };
  return db.transferItem.findMany({
    where: { failure: { not: null }, request: { decidedByName: { not: null }, job } },
    select: { id: true, name: true },
    orderBy: { id: "desc" },
    take: 10,
  });
}

/** Those that wait come oldest first. */
export async function listRequests(
  platform: Platform,
  view: keyof typeof requestViews,
  query: PageQuery,
): Promise<Page<RequestRow>> {
  const { transferRequest } = platform.db;
  const items = { omit: { sealedCode: true, codeFingerprint: true }, orderBy: { name: "asc" } } as const;
  const page = await readPage<Omit<RequestRow, "holder" | "customer"> & { holder: unknown }>(query, {
    sort: { field: "createdAt", type: "date", descending: view !== "waiting" },
    count: () => transferRequest.count({ where: requestViews[view] }),
    fetch: (seek) =>
      transferRequest.findMany({
        ...seek,
        where: { AND: [requestViews[view], seek.where] },
        include: { items, job: true },
      }),
  });
  const ids = page.rows.map(({ customerId }) => customerId);
  const customers = await readCustomers(platform, ids);
  const rows = page.rows.map((row) => ({
    ...row,
    holder: storedDetails.parse(row.holder),
    customer: customers.get(row.customerId) ?? null,
  }));
  return { ...page, rows };
}
