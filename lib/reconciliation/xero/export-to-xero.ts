import { z } from "zod";
import { optionalDate, typedDate } from "@/lib/accounts/billing/typed-figures";
import { readBillingSettings } from "@/lib/accounts/books/settings";
import { can } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import { startOfNzDate } from "@/lib/platform/calendar";
import { type Prisma, toJson, type Transaction, XeroExportKind } from "@/lib/platform/database";
import { formJob, type Watch } from "@/lib/platform/jobs/form-job";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { nextNumber, refuseIfHeld } from "@/lib/platform/restore-hold";
import { spellDate } from "@/lib/platform/spell-date";
import { operationKey } from "@/lib/registry/operations/submit";
import { takeBills } from "./bill-rows";
import { takeSales } from "./sales-rows";

/** As Xero advises. */
const ROWS_PER_FILE = 500;
const TIME_LIMIT_MS = 30 * 60_000;

export const xeroExportInput = z
  .object({
    key: operationKey,
    kind: z.enum(XeroExportKind),
    /** Both included. */
    from: optionalDate,
    to: typedDate,
    /** Takes what an earlier batch holds too. */
    again: z.boolean().default(false),
  })
  .refine(({ from, to }) => !from || from <= to, { path: ["from"], error: "The first date is after the last." });

type XeroExportInput = z.output<typeof xeroExportInput>;

function describeScope({ from, to }: XeroExportInput): string {
  const spell = (date: string): string => spellDate(startOfNzDate(date));
  return from ? `${spell(from)} to ${spell(to)}` : `Up to ${spell(to)}`;
}

function nothingToExport({ kind, again }: XeroExportInput): Problem {
  const what = kind === "sales" ? "invoice or credit note" : "whole invoice or month of the registry’s";
  const advice = again ? "" : " that has not been exported. An earlier batch can be downloaded again below";
  return new Problem(`Those dates hold no ${what}${advice}.`);
}

/** Records a batch, whole or not at all. The same key gives the same batch. */
export async function exportToXero(
  { db, clock }: Platform,
  actor: Actor,
  input: XeroExportInput,
  watch?: Watch<{ id: number }>,
): Promise<{ id: number }> {
  const now = await clock.now();
  const { key, kind } = input;
  const record = async (tx: Transaction): Promise<{ id: number }> => {
    await lock(tx, "xero exports");
    const earlier = await tx.xeroExport.findUnique({ where: { key }, select: { id: true } });
    if (earlier) return earlier;
    const { xero } = await readBillingSettings(tx);
    await refuseIfHeld(tx, "nothing is exported");
    const id = await nextNumber(tx, "nextBatch", (await tx.xeroExport.aggregate({ _max: { id: true } }))._max.id);
    const scope = describeScope(input);
    await tx.xeroExport.create({ data: { id, key, kind, scope, actorName: actor.name, createdAt: now } });

    const totals = { files: 1, documents: 0, lines: 0, repeats: 0, netCents: 0, gstCents: 0 };
    let position = 0;
    for await (const documents of (kind === "sales" ? takeSales : takeBills)({ ...input, tx, id, xero, now })) {
      const data: Prisma.XeroExportRowCreateManyInput[] = [];
      for (const document of documents) {
        if (position > 0 && position + document.rows.length > ROWS_PER_FILE)
          [totals.files, position] = [totals.files + 1, 0];
        for (const row of document.rows) {
          data.push({ exportId: id, file: totals.files, position: position++, cells: toJson(row) });
        }
        totals.documents += 1;
        for (const figure of ["lines", "repeats", "netCents", "gstCents"] as const) totals[figure] += document[figure];
      }
      await tx.xeroExportRow.createMany({ data });
      await watch?.report(kind === "sales" ? "Exporting documents" : "Exporting bills", totals.documents);
    }
    if (totals.documents === 0) throw nothingToExport(input);

    await tx.xeroExport.update({ where: { id }, data: totals });
    const repeats = totals.repeats > 0 ? `, repeating ${totals.repeats} of its lines` : "";
    const amount = formatCents(totals.netCents + totals.gstCents);
    const summary = `Exported ${kind} of ${amount} with GST for Xero, as batch ${id}${repeats}`;
    await audit(tx, { at: now, actor, event: "billing.export", subject: "billing:exports", summary });
    await watch?.keep(tx, { id }, "done");
    return { id };
  };
  return db.$transaction(record, { timeout: TIME_LIMIT_MS });
}

export const xeroExportJob = formJob({
  name: "Xero exports",
  title: "Exporting to Xero",
  input: xeroExportInput,
  value: z.object({ id: z.int() }),
  mayStop: (role) => can(role, "billing:write"),
  work: exportToXero,
});
