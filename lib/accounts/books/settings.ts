import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { mergeEdit, type Shown, type Versioned, versionFields } from "@/lib/platform/stale-edit";
import { optionalText, typedText } from "@/lib/platform/typed-text";
import { readGstNumber } from "./gst-number";

const days = z
  .string()
  .regex(/^\s*\d{1,3}\s*$/, "Enter a whole number of days, up to 999.")
  .transform(Number);
const prefix = z
  .string()
  .trim()
  .regex(
    /^[A-Za-z][A-Za-z0-9-]{0,9}(?<!\d)$/,
    "Use up to 10 letters, figures and hyphens, with a letter first and no figure last.",
  );

const SHARED_PREFIX = "Credit notes need a prefix of their own.";

function sharesPrefix(invoicePrefix: unknown, creditNotePrefix: unknown): boolean {
  return String(invoicePrefix).toUpperCase() === String(creditNotePrefix).toUpperCase();
}

export const sellerInput = z
  .object({
    name: typedText("your business’s name", 200),
    gstNumber: z
      .string()
      .max(30)
      .transform(readGstNumber)
      .pipe(z.string("That is not a GST number. Check its 8 or 9 figures.")),
    address: typedText("your address", 300),
    email: optionalText(200),
    payment: optionalText(300),
    dueDays: days,
    invoicePrefix: prefix,
    creditNotePrefix: prefix,
    ...versionFields,
  })
  .refine((seller) => !sharesPrefix(seller.invoicePrefix, seller.creditNotePrefix), {
    path: ["creditNotePrefix"],
    error: SHARED_PREFIX,
  });

export const xeroInput = z.object({
  salesAccount: typedText("an account code", 10),
  salesTax: typedText("a tax rate’s name", 50),
  zeroRatedSalesTax: typedText("a tax rate’s name", 50),
  referenceInName: z.boolean(),
  supplier: typedText("the registry’s name", 200),
  billsAccount: typedText("an account code", 10),
  billsTax: typedText("a tax rate’s name", 50),
  billsHaveGst: z.boolean(),
  billDueDays: days,
  ...versionFields,
});

// What is stored has passed the checks of its day, which may since have changed.
export const storedSeller = z.object({
  name: z.string(),
  gstNumber: z.string(),
  address: z.string(),
  email: z.string().optional(),
  payment: z.string().optional(),
  dueDays: z.int(),
  invoicePrefix: z.string(),
  creditNotePrefix: z.string(),
});
const storedXero = xeroInput.omit({ was: true, anyway: true }).extend({ billDueDays: z.int() });

export type Seller = z.output<typeof storedSeller>;
export type XeroSettings = z.output<typeof storedXero>;

export const usualTerms = { dueDays: 20, invoicePrefix: "DOM-", creditNotePrefix: "DCN-" };

const sandboxSeller: Seller = {
  ...usualTerms,
  name: "Sandbox Registrar Ltd",
  gstNumber: "123-456-785",
  address: "1 Example Street, Wellington 6011",
  email: "accounts@example.com",
};

const usualXero: XeroSettings = {
  salesAccount: "200",
  salesTax: "15% GST on Income",
  zeroRatedSalesTax: "Zero Rated",
  referenceInName: false,
  supplier: "InternetNZ",
  billsAccount: "310",
  billsTax: "15% GST on Expenses",
  billsHaveGst: true,
  billDueDays: 20,
};

/** A live portal has no seller until somebody enters one. */
export async function readBillingSettings(
  db: Transaction,
): Promise<{ seller: Seller | undefined; xero: XeroSettings }> {
  const row = await db.billingSettings.findFirst();
  const xero = { ...usualXero, ...storedXero.partial().nullish().parse(row?.xero) };
  if (row?.seller) return { seller: storedSeller.parse(row.seller), xero };
  return { seller: (await isSandbox({ db })) ? sandboxSeller : undefined, xero };
}

const labels: Record<keyof Seller | keyof XeroSettings, string> = {
  name: "Name",
  gstNumber: "GST number",
  address: "Address",
  email: "Email",
  payment: "How to pay",
  dueDays: "Days to pay",
  invoicePrefix: "Invoice prefix",
  creditNotePrefix: "Credit note prefix",
  salesAccount: "Sales account",
  salesTax: "Tax on sales",
  zeroRatedSalesTax: "Tax on zero-rated sales",
  referenceInName: "Reference in contact names",
  supplier: "Registry’s name",
  billsAccount: "Bills account",
  billsTax: "Tax on bills",
  billsHaveGst: "The registry charges GST",
  billDueDays: "Days to pay the registry",
};

async function save(
  { db, clock }: Platform,
  actor: Actor,
  part: "seller" | "xero",
  { was, anyway, ...wanted }: (Seller | XeroSettings) & Versioned,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const spell = (settings: object | undefined, key: string): string | null =>
      (settings as Record<string, string | number | boolean> | undefined)?.[key]?.toString() ?? null;
    await lock(tx, "billing settings");
    const earlier = (await readBillingSettings(tx))[part];
    const values: Shown =
      earlier && was
        ? await mergeEdit<Shown>(tx, { was, anyway }, { subject: "billing:settings", held: earlier, wanted, labels })
        : wanted;
    // Each of two edits may have been right by itself.
    if (part === "seller" && sharesPrefix(values.invoicePrefix, values.creditNotePrefix)) {
      throw new Problem(SHARED_PREFIX, { field: "creditNotePrefix" });
    }
    const changes = Object.entries(labels)
      .map(([key, field]) => ({ field, before: spell(earlier, key), after: spell(values, key) }))
      .filter(({ before, after }) => before !== after);
    const data = { [part]: toJson(values) };
    await tx.billingSettings.upsert({ where: { id: 1 }, create: data, update: data });
    if (changes.length === 0) return;
    const summary = part === "seller" ? "Changed the details on invoices" : "Changed the settings for Xero";
    await audit(tx, { at, actor, event: "billing.settings", subject: "billing:settings", summary, changes });
  });
}

export const saveSeller = (platform: Platform, actor: Actor, seller: Seller & Versioned): Promise<void> =>
  save(platform, actor, "seller", seller);

export const saveXeroSettings = (platform: Platform, actor: Actor, xero: XeroSettings & Versioned): Promise<void> =>
  save(platform, actor, "xero", xero);
