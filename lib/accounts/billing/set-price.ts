import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { startOfNzDate } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { versionFields, type Versioned } from "@/lib/platform/stale-edit";
import { requireFiguresShown } from "@/lib/platform/stale-figures";
import { laterStart, optionalDate, typedDollars } from "./typed-figures";

const priceLists = ["retail", "wholesale"] as const;
export type PriceListName = (typeof priceLists)[number];

interface PriceChange extends Versioned {
  /** Retail, if left out. */
  list?: PriceListName;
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

/** A zone with no prices could sell nothing, so a new one gets a list to start from. */
export async function addStarterPrices(
  tx: Transaction,
  zone: string,
  wholesale?: { termMonths: number; cents: number },
): Promise<boolean> {
  const from = startOfNzDate("2010-10-01");
  if (wholesale && (await tx.wholesalePrice.count({ where: { zone } })) === 0) {
    await tx.wholesalePrice.create({ data: { ...wholesale, zone, from } });
  }
  if ((await tx.price.count({ where: { zone } })) > 0) return false;
  await tx.price.createMany({ data: starterPrices.map((price) => ({ ...price, zone, from })) });
  return true;
}

export async function setPrice({ db, clock }: Platform, actor: Actor, change: PriceChange): Promise<void> {
  const now = await clock.now();
  const { zone, termMonths, cents, from = now, list = "retail" } = change;
  if (from < now) throw new Problem("A price cannot start in the past.", { field: "from" });
  if (!(await db.zone.findUnique({ where: { name: zone } }))) {
    throw new Problem(`No connection serves .${zone}.`, { field: "zone" });
  }
  const row = {
    where: { zone_termMonths_from: { zone, termMonths, from } },
    create: { zone, termMonths, cents, from },
    update: { cents },
  };
  await db.$transaction(async (tx) => {
    await lock(tx, "zone", zone);
    const term = { where: { zone, termMonths }, orderBy: { from: "asc" } } as const;
    const rows = await (list === "retail" ? tx.price.findMany(term) : tx.wholesalePrice.findMany(term));
    const held = rows.map(({ id, from, cents }) => ({ key: id, from, figure: cents }));
    const edit = { subject: `zone:${zone}`, label: "The price", held, wanted: cents, now, spell: formatCents };
    await requireFiguresShown(tx, change, edit);
    await (list === "retail" ? tx.price.upsert(row) : tx.wholesalePrice.upsert(row));
    const amount = `${formatCents(cents)}${list === "retail" ? "" : " wholesale"} plus GST`;
    const summary = `Priced ${termMonths} months of .${zone} at ${amount}, from ${spellDate(from)}`;
    await audit(tx, { at: now, actor, event: "price.set", subject: `zone:${zone}`, summary });
  });
}

export const priceInput = z.object({
  list: z.enum(priceLists),
  zone: z.string().regex(/^[a-z0-9.-]{1,63}$/, "Choose a zone."),
  termMonths: z.int("Choose a term.").min(1).max(120),
  cents: typedDollars.refine((cents) => cents >= 0, "A price cannot be less than nothing."),
  from: optionalDate,
  ...versionFields,
});

/** From a form, whose date is a New Zealand one. */
export async function enterPrice(platform: Platform, actor: Actor, input: z.output<typeof priceInput>): Promise<void> {
  await setPrice(platform, actor, { ...input, from: laterStart(input.from, await platform.clock.now()) });
}

export const withdrawalInput = z.object({ list: z.enum(priceLists), id: z.guid() });

/** Only a price that has not started can be taken back. */
export async function withdrawPrice(
  { db, clock }: Platform,
  actor: Actor,
  { list, id }: z.output<typeof withdrawalInput>,
): Promise<void> {
  const now = await clock.now();
  const row = { where: { id } };
  await db.$transaction(async (tx) => {
    const price = await (list === "retail" ? tx.price.findUnique(row) : tx.wholesalePrice.findUnique(row));
    if (!price) return;
    if (price.from <= now) throw new Problem("That price has started, so it stays. Set a new one instead.");
    await (list === "retail" ? tx.price.deleteMany(row) : tx.wholesalePrice.deleteMany(row));
    const what = `the ${list} price for ${price.termMonths} months of .${price.zone}`;
    const summary = `Withdrew ${what}, which was to be ${formatCents(price.cents)} from ${spellDate(price.from)}`;
    await audit(tx, { at: now, actor, event: "price.withdraw", subject: `zone:${price.zone}`, summary });
  });
}
