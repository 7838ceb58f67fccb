import { type Actor, audit } from "@/lib/platform/audit";
import { startOfNzDate } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";

export interface PriceChange {
  zone: string;
  termMonths: number;
  /** Without GST. */
  cents: number;
  /** Now, if left out. */
  from?: Date;
}

const starterPrices = [
  { termMonths: 1, cents: 400 },
  { termMonths: 12, cents: 4_000 },
];

const starterWholesalePrice = { termMonths: 1, cents: 150 };

/** A zone with no prices could sell nothing, so a new one gets a list to start from. */
export async function addStarterPrices(tx: Transaction, zone: string): Promise<boolean> {
  const from = startOfNzDate("2010-10-01");
  if ((await tx.wholesalePrice.count({ where: { zone } })) === 0) {
    await tx.wholesalePrice.create({ data: { ...starterWholesalePrice, zone, from } });
  }
  if ((await tx.price.count({ where: { zone } })) > 0) return false;
  await tx.price.createMany({ data: starterPrices.map((price) => ({ ...price, zone, from })) });
  return true;
}

export async function setPrice({ db, clock }: Platform, actor: Actor, change: PriceChange): Promise<void> {
  const now = await clock.now();
  const { zone, termMonths, cents, from = now } = change;
  if (from < now) throw new Problem("A price cannot start in the past.", { field: "from" });
  if (!(await db.zone.findUnique({ where: { name: zone } }))) {
    throw new Problem(`No connection serves .${zone}.`, { field: "zone" });
  }
  await db.$transaction(async (tx) => {
    await tx.price.upsert({
      where: { zone_termMonths_from: { zone, termMonths, from } },
      create: { zone, termMonths, cents, from },
      update: { cents },
    });
    const summary = `Priced ${termMonths} months of .${zone} at ${formatCents(cents)} plus GST, from ${spellDate(from)}`;
    await audit(tx, { at: now, actor, event: "price.set", subject: `zone:${zone}`, summary });
  });
}
