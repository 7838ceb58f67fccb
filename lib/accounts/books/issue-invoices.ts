import { randomUUID } from "node:crypto";
import { z } from "zod";
import { netAndGstOf, totalOf } from "@/lib/accounts/billing/charges";
import { describeCharge } from "@/lib/accounts/billing/describe-charge";
import { typedDate } from "@/lib/accounts/billing/typed-figures";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { can } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import { addDays, endOfNzDate } from "@/lib/platform/calendar";
import { type Charge, type InvoiceKind, toJson, type Transaction } from "@/lib/platform/database";
import { formJob, type Watch } from "@/lib/platform/jobs/form-job";
import { groupBy, inBatches } from "@/lib/platform/lists";
import { lock, shareLock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { nextNumber, refuseIfHeld } from "@/lib/platform/restore-hold";
import { searchText } from "@/lib/platform/search-text";
import { type Buyer, buyerOf } from "./buyer";
import { readBillingSettings, type Seller } from "./settings";

/** So that any document fits in one of Xero's files. */
const MAX_LINES = 500;
const CHARGES_AT_ONCE = 4 * MAX_LINES;

export const issueInput = z.object({
  /** Charges up to the end of this New Zealand date. */
  through: typedDate,
  /** Everyone, if left out. */
  customerId: customerId.optional(),
});

const issuedSoFar = z.object({
  invoices: z.int(),
  creditNotes: z.int(),
  /** With GST, less credits. */
  totalCents: z.int(),
});
export type Issued = z.output<typeof issuedSoFar>;

type Billable = Charge & { customerId: string; domain: { unicodeName: string } | null };

interface Issuing {
  tx: Transaction;
  actor: Actor;
  now: Date;
  seller: Seller;
  buyers: Map<string, Buyer>;
}

/** For each credit, the invoice of the charge that it refunds or corrects. */
async function findCorrected(tx: Transaction, credits: Billable[]): Promise<Map<string, string>> {
  const rows = await tx.$queryRaw<{ id: string; number: string }[]>`
    SELECT c.id, i.number FROM "Charge" c
      JOIN "InvoiceLine" l ON l."chargeId" = coalesce(c."refundsId", c."correctsId")
      JOIN "Invoice" i ON i.id = l."invoiceId"
    WHERE c.id = ANY(${credits.map(({ id }) => id)}::uuid[])`;
  return new Map(rows.map(({ id, number }) => [id, number]));
}

async function issueKind(
  { tx, actor, now, seller, buyers }: Issuing,
  kind: InvoiceKind,
  charges: Billable[],
): Promise<number> {
  if (charges.length === 0) return 0;
  const isInvoice = kind === "invoice";
  const corrected = isInvoice ? undefined : await findCorrected(tx, charges);
  const last = (await tx.invoice.aggregate({ where: { kind }, _max: { serial: true } }))._max.serial;
  const first = await nextNumber(tx, isInvoice ? "nextInvoice" : "nextCreditNote", last);
  const prefix = isInvoice ? seller.invoicePrefix : seller.creditNotePrefix;
  const documents = [...groupBy(charges, (charge) => charge.customerId)]
    .flatMap(([customerId, theirs]) => [...inBatches(theirs, MAX_LINES)].map((lines) => ({ customerId, lines })))
    .map((document, index) => {
      const serial = first + index;
      return { ...document, id: randomUUID(), serial, number: prefix + String(serial).padStart(6, "0") };
    });
  const numbers = documents.map(({ number }) => number);
  if ((await tx.invoice.count({ where: { number: { in: numbers } } })) > 0) {
    throw new Problem(
      `Documents of the other kind once had the prefix ${prefix}. Choose another under Billing, then Setup.`,
    );
  }

  const dueAt = isInvoice ? addDays(now, seller.dueDays) : now;
  await tx.invoice.createMany({
    data: documents.map(({ lines, ...document }) => {
      const buyer = buyers.get(document.customerId);
      if (!buyer) throw new Error("A charge's customer is missing");
      return {
        ...document,
        kind,
        seller: toJson(seller),
        buyer: toJson(buyer),
        searchText: searchText(document.number, buyer.name, buyer.organisation, buyer.reference),
        issuedAt: now,
        dueAt,
        ...netAndGstOf(lines),
      };
    }),
  });
  await tx.invoiceLine.createMany({
    data: documents.flatMap(({ id, lines }) =>
      lines.map((charge, position) => ({
        invoiceId: id,
        position,
        chargeId: charge.id,
        description: describeCharge(charge),
        corrects: corrected?.get(charge.id),
      })),
    ),
  });
  const noun = isInvoice ? "invoice" : "credit note";
  const summary =
    numbers.length === 1 ? `Issued ${noun} ${numbers[0]}` : `Issued ${noun}s ${numbers[0]} to ${numbers.at(-1)}`;
  const subject = buyers.size === 1 ? `customer:${charges[0]?.customerId}` : "billing:invoices";
  await audit(tx, { at: now, actor, event: "billing.issue", subject, summary });
  return documents.length;
}

/**
 * Puts each charge that is on no document on an invoice, and each credit on a credit note. It commits a batch of
 * customers at a time, so a run that is cut short leaves no gap, and the next run takes up the rest.
 */
export async function issueInvoices(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof issueInput>,
  watch?: Watch<Issued>,
): Promise<Issued> {
  const now = await clock.now();
  const { seller } = await readBillingSettings(db);
  if (!seller)
    throw new Problem("An invoice must show your name and GST number. Enter them under Billing, then Setup.");
  const only = input.customerId && (await requireCustomer(db, input.customerId)).id;
  const chargedAt = { lt: endOfNzDate(input.through) };
  const issued: Issued = { invoices: 0, creditNotes: 0, totalCents: 0, ...watch?.soFar };
  const waiting = { customerId: only ?? { not: null }, invoiceLine: null, chargedAt };
  const total = watch && (await db.charge.count({ where: waiting }));
  let done = 0;

  const issueBatch = async (tx: Transaction, from: string): Promise<string | undefined> => {
    // Numbers are counted on from the last, so runs take turns. A merge would move charges from under this one.
    await lock(tx, "invoices");
    await refuseIfHeld(tx, "no invoice is issued");
    await shareLock(tx, "customer merges");
    const found = (await tx.charge.findMany({
      where: { ...waiting, customerId: only ?? { gte: from } },
      include: { domain: { select: { unicodeName: true } } },
      orderBy: [{ customerId: "asc" }, { chargedAt: "asc" }, { id: "asc" }],
      take: CHARGES_AT_ONCE,
    })) as Billable[];
    const next = found.length === CHARGES_AT_ONCE ? found.at(-1)?.customerId : undefined;
    // The last customer may have more charges than were read, so waits for the next batch unless they fill this one.
    const charges = found[0]?.customerId === next ? found : found.filter((charge) => charge.customerId !== next);
    const customers = await tx.customer.findMany({
      where: { id: { in: [...new Set(charges.map((charge) => charge.customerId))] } },
    });
    const issuing = { tx, actor, now, seller, buyers: new Map(customers.map((each) => [each.id, buyerOf(each)])) };
    // Invoices go first, so that a credit note can name one from the same run.
    issued.invoices += await issueKind(
      issuing,
      "invoice",
      charges.filter(({ netCents }) => netCents >= 0),
    );
    issued.creditNotes += await issueKind(
      issuing,
      "creditNote",
      charges.filter(({ netCents }) => netCents < 0),
    );
    issued.totalCents += totalOf(charges);
    done += charges.length;
    await watch?.keep(tx, { ...issued }, next ? "more" : "done");
    return next;
  };

  let next: string | undefined = "00000000-0000-0000-0000-000000000000";
  while (next) {
    const from: string = next;
    await watch?.report("Invoicing charges", done, total);
    next = await db.$transaction((tx) => issueBatch(tx, from));
  }
  return issued;
}

export const invoiceRunJob = formJob({
  name: "invoice runs",
  title: "Issuing invoices",
  input: issueInput,
  value: issuedSoFar,
  mayStop: (role) => can(role, "billing:write"),
  work: issueInvoices,
});
