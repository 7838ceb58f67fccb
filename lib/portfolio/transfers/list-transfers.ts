import { findCustomer } from "@/lib/accounts/customers/require-customer";
import type { Domain, OperationState, Prisma, WaitingTransfer } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { type OperationView, viewOperation } from "@/lib/registry/operations/operation-view";
import { storedArrival } from "./record-arrival";
import { transferIn } from "./transfer-domain";

export type Named = { id: string; name: string } | null;

export interface TransferInRow extends OperationView {
  customer: Named;
  /** Later steps of a registrant's request that were not done. */
  notDone: string[];
  /** How it stands, if it had to wait for the other registrar. */
  wait: WaitingTransfer["state"] | undefined;
}

export interface TransferOutRow extends Pick<Domain, "id" | "name" | "unicodeName"> {
  customer: Named;
  leftAt: Date;
}

const named = { select: { id: true, name: true } };

/** By the id that was stored, which a merge may have replaced since. */
export async function readCustomers({ db }: Platform, ids: string[]): Promise<Map<string, Named>> {
  const customers = new Map<string, Named>();
  for (const row of await db.customer.findMany({ where: { id: { in: ids } } })) {
    const { id, name } = (row.mergedIntoId && (await findCustomer(db, row.mergedIntoId))) || row;
    customers.set(row.id, { id, name });
  }
  return customers;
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
  const customerOf = ({ input }: { input: unknown }): string | undefined =>
    storedArrival.safeParse(input).data?.customerId;
  const [customers, items, waits] = await Promise.all([
    readCustomers(
      platform,
      page.rows.flatMap((row) => customerOf(row) ?? []),
    ),
    db.transferItem.findMany({ where: { operationId: { in: page.rows.map(({ id }) => id) } } }),
    db.waitingTransfer.findMany({ where: { operationId: { in: page.rows.map(({ id }) => id) } } }),
  ]);
  const rows = page.rows.map((operation) => ({
    ...viewOperation(operation),
    customer: customers.get(customerOf(operation) ?? "") ?? null,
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
