import type { Transaction } from "./database";

/**
 * Every lock that lasts until its transaction ends, and whether it is of one subject or of the whole portal.
 * To avoid deadlock, a transaction takes them in this order, and several of one name in the order of their subjects.
 */
interface Locks {
  // Whole tasks, taken before anything else.
  /** For a form, an import or a sync that gives customers references, which are unique in any case. */
  "customer references": [];
  "bulk feeds": [];
  "transfer request": [emailOrName: string];
  connections: [];
  "xero exports": [];
  invoices: [];
  "operation key": [key: string];
  // What those tasks work on.
  "customer merges": [];
  /** Storing, matching, settling and closing take turns on a connection. */
  ledger: [connectionId: string];
  zone: [zone: string];
  "registrant's change to": [subject: string];
  /** Adjustments by hand take turns on a customer, so that two cannot credit the same dollars. */
  account: [customerId: string];
  "handles of": [customerId: string | null];
  "waiting transfer": [name: string];
  // No other is taken while one of these is held.
  "operation claims": [];
  "open sync": [connectionId: string];
  "sign-in links": [email: string];
  "billing settings": [];
  terms: [];
  users: [];
  alerts: [];
}

/** Waits for a lock, and holds it until the transaction ends. For work of many transactions, see `exclusively`. */
export async function lock<Name extends keyof Locks>(tx: Transaction, name: Name, ...of: Locks[Name]): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${[name, ...of].map(String).join(" ")}, 0))`;
}

/** Keeps out whoever would `lock` it, but not others who share it. */
export async function shareLock(tx: Transaction, name: "customer merges"): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))`;
}
