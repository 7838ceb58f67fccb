import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { addDays } from "@/lib/platform/calendar";
import type { OperationState, Prisma, WaitingTransfer } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";
import type { Holder } from "./read-order";
import type { WholeRequest } from "./tell-registrant";
import { transferIn } from "./transfer-domain";

type Named = { id: string; name: string } | null;

export interface RequestRow extends Omit<WholeRequest, "holder" | "items"> {
  holder: Holder;
  customer: Named;
  items: Omit<WholeRequest["items"][number], "sealedCode" | "codeFingerprint">[];
}

export interface TransferInRow extends OperationView {
  customer: Named;
  /** Later steps of a registrant's request that were not done. */
  notDone: string[];
  /** How it stands, if it had to wait for the other registrar. */
  wait: WaitingTransfer["state"] | undefined;
}

export interface TransferOutRow {
  id: string;
  name: string;
  unicodeName: string;
  customer: Named;
  leftAt: Date;
}

const named = { select: { id: true, name: true } };

/** By the id that was stored, which a merge may have replaced since. */
async function readCustomers({ db }: Platform, ids: string[]): Promise<Map<string, Named>> {
  const customers = new Map<string, Named>();
  for (const row of await db.customer.findMany({ where: { id: { in: ids } } })) {
    const { id, name } = (row.mergedIntoId && (await findCustomer(db, row.mergedIntoId))) || row;
    customers.set(row.id, { id, name });
  }
  return customers;
}

export function countWaiting({ db }: Platform): Promise<number> {
  return db.transferRequest.count({ where: { state: "waiting" } });
}

/** Transfers that wait for a registrar's answer. With "out", only those that wait for ours. */
export function countUndecided({ db }: Platform, direction?: "out"): Promise<number> {
  return db.waitingTransfer.count({ where: { state: "waiting", operationId: direction && null } });
}

/** The one with the nearest deadline comes first. */
export function listUndecided(platform: Platform, query: PageQuery): Promise<Page<WaitingTransfer>> {
  return readPage<WaitingTransfer>(query, {
    sort: { field: "decidedAt", type: "date" },
    count: () => countUndecided(platform),
    fetch: (seek) =>
      platform.db.waitingTransfer.findMany({ ...seek, where: { AND: [{ state: "waiting" }, seek.where] } }),
  });
}

const requestViews = {
  waiting: { state: "waiting" },
  declined: { state: "declined" },
  /** With a domain that failed before it reached the journal, and so is in no list of operations. */
  unsent: { items: { some: { failure: { not: null }, operationId: null } } },
} satisfies Record<string, Prisma.TransferRequestWhereInput>;

/** Domains that staff approved, and that have failed within the last day. Newest first. */
export async function listLatestFailures({ db, clock }: Platform): Promise<{ id: string; name: string }[]> {
  const lately = { state: "settled", settledAt: { gt: addDays(await clock.now(), -1) } } as const;
  return db.transferItem.findMany({
    where: { failure: { not: null }, request: { decidedByName: { not: null }, OR: [{ state: "moving" }, lately] } },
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
      transferRequest.findMany({ ...seek, where: { AND: [requestViews[view], seek.where] }, include: { items } }),
  });
  const ids = page.rows.map(({ customerId }) => customerId);
  const customers = await readCustomers(platform, ids);
  const rows = page.rows.map((row) => ({
    ...row,
    holder: row.holder as Holder,
    customer: customers.get(row.customerId) ?? null,
  }));
  return { ...page, rows };
}

/** Every transfer in that reached the journal, whoever asked for it. Newest first. */
export async function listTransfersIn(
  platform: Platform,
  view: "in" | "failed",
  query: PageQuery,
): Promise<Page<TransferInRow>> {
  const { db } = platform;
  const refused: OperationState = "refused";
  const where: Prisma.OperationWhereInput = {
    kind: transferIn.name,
    state: view === "failed" ? refused : { not: refused },
  };
  const page = await readPage<Parameters<typeof viewOperation>[0]>(query, {
    sort: { field: "position", type: "number", descending: true },
    count: () => db.operation.count({ where }),
    fetch: (seek) => db.operation.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
  const customerOf = ({ input }: { input: unknown }): string => (input as { customerId: string }).customerId;
  const [customers, items, waits] = await Promise.all([
    readCustomers(platform, page.rows.map(customerOf)),
    db.transferItem.findMany({ where: { operationId: { in: page.rows.map(({ id }) => id) } } }),
    db.waitingTransfer.findMany({ where: { operationId: { in: page.rows.map(({ id }) => id) } } }),
  ]);
  const rows = page.rows.map((operation) => ({
    ...viewOperation(operation),
    customer: customers.get(customerOf(operation)) ?? null,
    notDone: items.find(({ operationId }) => operationId === operation.id)?.notDone ?? [],
    wait: waits.find(({ operationId }) => operationId === operation.id)?.state,
  }));
  return { ...page, rows };
}

/** Domains that are now with another registrar, the last that we heard of first. */
export async function listTransfersOut({ db }: Platform, query: PageQuery): Promise<Page<TransferOutRow>> {
  const where = { status: "transferredOut" } as const;
  const select = { id: true, name: true, unicodeName: true, observedAt: true, customer: named };
  const page = await readPage<Omit<TransferOutRow, "leftAt"> & { observedAt: Date }>(query, {
    sort: { field: "observedAt", type: "date", descending: true },
    count: () => db.domain.count({ where }),
    fetch: (seek) => db.domain.findMany({ ...seek, where: { AND: [where, seek.where] }, select }),
  });
  const entries = await db.auditEntry.findMany({
    where: {
      subject: { in: page.rows.map(({ name }) => `domain:${name}`) },
      event: { in: ["registry.transferredAway", "sync.transferredOut", "domain.transferOut"] },
    },
    orderBy: { id: "asc" },
  });
  const left = new Map(entries.map(({ subject, at }) => [subject, at]));
  const rows = page.rows.map((row) => ({ ...row, leftAt: left.get(`domain:${row.name}`) ?? row.observedAt }));
  return { ...page, rows };
}
