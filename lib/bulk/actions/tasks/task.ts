import { type Price, readPriceLists } from "@/lib/accounts/billing/prices";
import type { BulkAction } from "@/lib/bulk/actions/bulk-action";
import type { BulkRow, Domain } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { whyBanned } from "@/lib/portfolio/domains/client-locks";
import { isWhollyLocked } from "@/lib/portfolio/domains/registry-bans";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import type { ClientLock } from "@/lib/registry/model";
import { describeTerm, requireTerm } from "@/lib/registry/names/terms";
import type { Draft, Step } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

export type NamedRow = BulkRow & { name: string };

export interface RowToCheck extends NamedRow {
  policy: ZonePolicy;
  /** Ours now or in the past. */
  domain: Domain | undefined;
}

export interface Checking<Action> {
  portal: Portal;
  action: Action;
  /** The instant of the preview. */
  at: Date;
  rows: RowToCheck[];
}

/** What the preview promises for a row. */
interface RowPreview {
  cents?: number;
  expiresAt?: Date;
  customerId?: string | null;
  found?: object;
  /** Sentences, and blanks for those that do not apply. */
  cautions?: (string | false | undefined)[];
}

interface Planning<Action> {
  action: Action;
  row: NamedRow;
  previewedAt: Date;
  /** For the registry's own record. */
  note: string;
}

/** One kind of bulk action. */
export type Task<Action extends BulkAction> = {
  /** Looks up what a batch of rows needs, and gives their judge, which throws a Problem to skip one. */
  check(checking: Checking<Action>): Promise<(row: RowToCheck) => RowPreview | Promise<RowPreview>>;
} & (
  | {
      /** The write that was previewed. It throws a Problem if that can no longer be done as it was shown. */
      plan(draft: Draft, planning: Planning<Action>): Promise<Step>;
    }
  | {
      /** Or, where no write needs another first: looks up what a batch needs, and gives what plans each row. */
      planner(draft: Draft, rows: NamedRow[], previewedAt: Date): Promise<(planning: Planning<Action>) => Step>;
    }
);

export function premiumRefusal(): Problem {
  return new Problem("It is a premium name, whose price must be agreed to by itself. Bulk work never buys one.");
}

export function changeableDomain({ domain }: RowToCheck, lock: ClientLock = "update"): Domain {
  if (!domain || !isHeld(domain)) throw new Problem("It is not with us.");
  if (isWhollyLocked(domain)) throw new Problem("The registry has locked it.");
  if (domain.status === "cancelled") throw new Problem("It is cancelled.");
  const ban = whyBanned(domain, lock);
  if (ban) throw new Problem(ban);
  return domain;
}

export async function requireSameCustomer({ tx }: Draft, { name, customerId }: NamedRow): Promise<void> {
  if ((await tx.domain.count({ where: { name, customerId } })) === 0) {
    throw new Problem("It has gone to another customer since the preview.");
  }
}

type PayerOf = (row: RowToCheck) => string | null | undefined;

/** Gives the price of the action's term in a row's zone, for the customer who is to pay it. */
export async function termPrices(
  checking: Checking<{ termMonths: number }>,
  payerOf: PayerOf,
): Promise<(row: RowToCheck) => Price> {
  const { termMonths } = checking.action;
  const priceOf = await rowPrices(checking, payerOf);
  return (row) => {
    requireTerm(termMonths, row.policy);
    return priceOf(row, termMonths);
  };
}

/** As `termPrices`, where the term is each row's own. */
export async function rowPrices(
  { portal, at, rows }: Checking<unknown>,
  payerOf: PayerOf,
): Promise<(row: RowToCheck, termMonths: number) => Price> {
  const zones = rows.map(({ policy }) => policy.zone);
  const priceOf = await readPriceLists(portal.db, zones, at, rows.map(payerOf));
  return (row, termMonths) => {
    const { policy } = row;
    const price = priceOf(policy.zone, termMonths, payerOf(row));
    if (!price) throw new Problem(`The .${policy.zone} price list has no price for ${describeTerm(termMonths)}.`);
    return price;
  };
}
