import { z } from "zod";
import { typedDate } from "@/lib/accounts/billing/typed-figures";
import { type Fields, storedColumns } from "@/lib/platform/files/columns";

const list = (headings: string): string[] => headings.split(", ");

const fields = {
  date: {
    label: "date",
    required: true,
    headings: list(
      "date, transaction date, trans date, transaction time, date and time, date time, timestamp, posted, billing date, charge date",
    ),
  },
  domain: {
    label: "domain",
    required: true,
    headings: list("domain, domain name, name, object, object name, item, description, details"),
  },
  amount: {
    label: "amount",
    required: true,
    headings: list(
      "amount excl gst, amount ex gst, net amount, net, amount, amount nzd, amount incl gst, amount inc gst, debit, charge, total, price, cost, fee",
    ),
  },
  credit: { label: "credit, if it has its own column", headings: list("credit, credits, refund") },
  gst: { label: "GST", headings: list("gst, gst amount, tax, tax amount") },
  type: {
    label: "kind of charge",
    headings: list("type, transaction type, trans type, transaction, operation, action, kind, description, details"),
  },
  term: { label: "term", headings: list("term, billing term, term months, term years, months, years, period") },
  periodStart: {
    label: "start of the period",
    headings: list("period start, bill period start, start date, start, from"),
  },
  periodEnd: { label: "end of the period", headings: list("period end, bill period end, end date, end, to") },
  invoice: { label: "invoice number", headings: list("invoice, invoice id, invoice number, invoice no") },
  currency: { label: "currency", headings: list("currency") },
} satisfies Fields<string>;

export type StatementField = keyof typeof fields;
export const statementFields: Fields<StatementField> = fields;
export const statementFieldNames = Object.keys(fields) as StatementField[];

/** How a statement is read. */
export const readingChoices = z.object({
  mapping: z.partialRecord(z.enum(statementFieldNames), z.int().min(0).max(999)),
  gst: z.enum(["without", "with"], "Say whether the amounts include GST."),
  decimals: z.enum(["auto", "point", "comma"]).default("auto"),
  dates: z.enum(["auto", "dayFirst", "monthFirst"]).default("auto"),
  /** How the file writes what we are charged. */
  charges: z.enum(["positive", "negative"]).default("positive"),
  terms: z.enum(["auto", "months", "years"]).default("auto"),
});
export type ReadingChoices = z.output<typeof readingChoices>;

export const rowClasses = ["charge", "credit", "omit"] as const;
export type RowClass = (typeof rowClasses)[number];

/** What is said of one file, and not remembered for the next. */
export const fileChoices = z.object({
  /** By row number, for rows that name no domain. */
  rows: z.record(z.string().regex(/^\d{1,9}$/), z.enum(rowClasses)).optional(),
  /** The days for which it holds every line. They are guessed if left out. */
  covers: z
    .object({ from: typedDate, to: typedDate })
    .refine(({ from, to }) => from <= to, { path: ["from"], error: "The first day is after the last." })
    .optional(),
});
export type FileChoices = z.output<typeof fileChoices>;

/** Kept with each import, so that the next file's columns can be found by their headings. */
export const storedMapping = z.looseObject({
  headers: z.array(z.string()),
  mapping: storedColumns,
  gst: readingChoices.shape.gst,
});
export type StatementMapping = z.output<typeof storedMapping>;
