import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { formatCents, shareOf } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { type CustomerRate, readCustomerRate, readCustomerRates } from "./customer-rates";

export const storedPrice = z.object({
  netCents: z.number(),
  gstCents: z.number(),
  gstBasisPoints: z.number(),
  /** With GST. */
  totalCents: z.number(),
});
export type Price = z.output<typeof storedPrice>;

type Tariff = (termMonths: number, rate: CustomerRate) => Price | undefined;

/** The price with GST that the button showed. If the list now gives another, nothing is bought. */
export const quotedCents = z.int().optional();

export function withGst(netCents: number, gstBasisPoints: number): Price {
  const gstCents = shareOf(netCents, gstBasisPoints);
  return { netCents, gstCents, gstBasisPoints, totalCents: netCents + gstCents };
}

/** A premium name is never sold for less than the registry's fee, whatever the list or a discount says. */
export function atLeast(price: Price, feeCents = 0): Price {
  return feeCents > price.netCents ? withGst(feeCents, price.gstBasisPoints) : price;
}

/** A term with no price of its own is made of whole years and odd months, and never costs more than the next year. */
export function netPrice(listed: ReadonlyMap<number, number>, termMonths: number): number | undefined {
  const own = listed.get(termMonths);
  if (own !== undefined) return own;
  const [year, month] = [listed.get(12), listed.get(1)];
  const oddMonths = termMonths % 12;
  if (year === undefined) return month === undefined ? undefined : month * termMonths;
  if (month === undefined && oddMonths > 0) return undefined;
  return Math.floor(termMonths / 12) * year + Math.min(oddMonths * (month ?? 0), year);
}

/** The standard rate at an instant, in hundredths of a percent. */
export async function readGstRate(db: Transaction, at: Date): Promise<number | undefined> {
  return (await db.gstRate.findFirst({ where: { from: { lte: at } }, orderBy: { from: "desc" } }))?.basisPoints;
}

/** A zone's retail prices as they stood at an instant, for work that prices many customers. */
export async function readTariff(db: Transaction, zone: string, at: Date): Promise<Tariff> {
  const rows = await db.price.findMany({ where: { zone, from: { lte: at } }, orderBy: { from: "asc" } });
  const gst = await readGstRate(db, at);
  const listed = new Map(rows.map(({ termMonths, cents }) => [termMonths, cents]));
  return (termMonths, { discountBasisPoints, zeroRatingEvidence }) => {
    const net = netPrice(listed, termMonths);
    if (net === undefined || gst === undefined) return undefined;
    return withGst(net - shareOf(net, discountBasisPoints), zeroRatingEvidence === null ? gst : 0);
  };
}

/** The same for some zones and customers at once. */
export async function readPriceLists(
  db: Transaction,
  zones: string[],
  at: Date,
  customerIds: (string | null | undefined)[],
): Promise<(zone: string, termMonths: number, customerId?: string | null) => Price | undefined> {
  const tariffs = new Map<string, Tariff>();
  for (const zone of new Set(zones)) tariffs.set(zone, await readTariff(db, zone, at));
  const rateOf = await readCustomerRates(db, customerIds, at);
  return (zone, termMonths, customerId) => tariffs.get(zone)?.(termMonths, rateOf(customerId));
}

/** A zone's retail prices as they stood at an instant, with a customer's discount and zero-rating if one is given. */
export async function readPriceList(
  db: Transaction,
  zone: string,
  at: Date,
  customerId?: string | null,
): Promise<(termMonths: number) => Price | undefined> {
  const priceOf = await readTariff(db, zone, at);
  const rate = await readCustomerRate(db, customerId, at);
  return (termMonths) => priceOf(termMonths, rate);
}

/** What the registry charged for a term at an instant, in cents without GST. */
export async function readWholesaleList(
  db: Transaction,
  zone: string,
  at: Date,
): Promise<(termMonths: number) => number | undefined> {
  const rows = await db.wholesalePrice.findMany({ where: { zone, from: { lte: at } }, orderBy: { from: "asc" } });
  const listed = new Map(rows.map(({ termMonths, cents }) => [termMonths, cents]));
  return (termMonths) => netPrice(listed, termMonths);
}

export async function agreedPrice(
  db: Transaction,
  { zone, termMonths, at, customerId }: { zone: string; termMonths: number; at: Date; customerId?: string | null },
  quoted?: number,
  feeCents?: number,
): Promise<Price> {
  const listed = (await readPriceList(db, zone, at, customerId))(termMonths);
  return requirePrice(listed, { zone, termMonths }, quoted, feeCents);
}

/** The price to charge, if the list has one and it is the one that was quoted. */
export function requirePrice(
  listed: Price | undefined,
  { zone, termMonths }: { zone: string; termMonths: number },
  quoted?: number,
  feeCents?: number,
): Price {
  const price = listed && atLeast(listed, feeCents);
  const field = "termMonths";
  if (!price) throw new Problem(`The .${zone} price list has no price for ${termMonths} months.`, { field });
  if (quoted !== undefined && quoted !== price.totalCents) {
    const change = `from ${formatCents(quoted)} to ${formatCents(price.totalCents)}`;
    throw new Problem(`The price has changed ${change}. Nothing was bought: reload the page to see it.`, { field });
  }
  return price;
}
