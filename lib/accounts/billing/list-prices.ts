import type { Platform } from "@/lib/platform/platform";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { standardRate } from "./customer-rates";
import { type Price, readTariff, readWholesaleList } from "./prices";
import type { PriceListName } from "./set-price";

export type Standing = "ahead" | "current" | "past";

interface DatedPrice {
  id: string;
  list: PriceListName;
  termMonths: number;
  cents: number;
  from: Date;
  standing: Standing;
}

export interface ZonePrices {
  zone: string;
  /** Today's, for each term that is offered. */
  terms: { termMonths: number; retail: Price | undefined; wholesaleCents: number | undefined }[];
  /** Latest first. */
  dated: DatedPrice[];
}

export interface DatedGstRate {
  from: Date;
  basisPoints: number;
  standing: Standing;
}

/** Of rows that are latest first, the first of its sort to have started is the one in force. */
function withStanding<Row extends { from: Date }>(
  rows: Row[],
  now: Date,
  sortOf: (row: Row) => string,
): (Row & { standing: Standing })[] {
  const started = new Set<string>();
  return rows.map((row) => {
    if (row.from > now) return { ...row, standing: "ahead" };
    const standing = started.has(sortOf(row)) ? "past" : "current";
    started.add(sortOf(row));
    return { ...row, standing };
  });
}

export async function listPrices({ db, clock }: Platform): Promise<{ zones: ZonePrices[]; gst: DatedGstRate[] }> {
  const now = await clock.now();
  const zones: ZonePrices[] = [];
  for (const { policy } of await servedZones(db)) {
    const { zone } = policy;
    const query = { where: { zone }, orderBy: { termMonths: "asc" } } as const;
    const [retail, wholesale, retailOf, wholesaleOf] = await Promise.all([
      db.price.findMany(query),
      db.wholesalePrice.findMany(query),
      readTariff(db, zone, now),
      readWholesaleList(db, zone, now),
    ]);
    const rows = [
      ...retail.map((row) => ({ ...row, list: "retail" as const })),
      ...wholesale.map((row) => ({ ...row, list: "wholesale" as const })),
    ].sort((a, b) => b.from.getTime() - a.from.getTime());
    zones.push({
      zone,
      terms: policy.terms.offeredMonths.map((termMonths) => ({
        termMonths,
        retail: retailOf(termMonths, standardRate),
        wholesaleCents: wholesaleOf(termMonths),
      })),
      dated: withStanding(rows, now, ({ list, termMonths }) => `${list} ${termMonths}`),
    });
  }
  return { zones, gst: withStanding(await db.gstRate.findMany({ orderBy: { from: "desc" } }), now, () => "") };
}
