import { addDays } from "@/lib/platform/calendar";
import { monthOf, spellMonth, startOfMonth } from "@/lib/platform/months";
import { listLedgers } from "@/lib/reconciliation/matching/period";
import type { Portal } from "@/lib/registry/operations/portal";
import { storedZones } from "@/lib/registry/zones/served-zones";
import type { AttentionItem } from "./attention";

/** A registry takes a few days over its invoice. */
const STATEMENT_WAIT_DAYS = 3;

/** Where a registry's charges cannot be fetched, the first month that has charges of ours and no statement. */
export async function statementAttention({ db }: Portal, now: Date): Promise<AttentionItem[]> {
  const items: AttentionItem[] = [];
  for (const { connectionId, name, timeZone, known, fetches } of await listLedgers(db)) {
    if (fetches) continue;
    const lt = startOfMonth(monthOf(addDays(now, -STATEMENT_WAIT_DAYS), timeZone), timeZone);
    const first = await db.charge.findFirst({
      where: {
        domain: { connectionId },
        kind: { not: "adjustment" },
        chargedAt: { lt },
        NOT: known.map(({ from, to }) => ({ chargedAt: { gte: from, lt: to } })),
      },
      orderBy: { chargedAt: "asc" },
    });
    const month = first && monthOf(first.chargedAt, timeZone);
    if (!month) continue;
    items.push({
      id: `statement:${connectionId}`,
      tone: "warning",
      title: `The statement of ${name} for ${spellMonth(month)} has not been imported`,
      detail: "This registry’s charges cannot be fetched. Download its statement, and import it to reconcile.",
      path: "/billing/statements",
      permission: "billing:read",
    });
  }
  return items;
}

/** Built-in rules lose nothing by a failed reading, so only published ones are told of. */
export async function zoneAttention({ db }: Portal): Promise<AttentionItem[]> {
  return (await storedZones(db))
    .filter(({ published, readFailure }) => published && readFailure)
    .map(({ name, readFailure }) => ({
      id: `zone:${name}`,
      tone: "warning",
      title: `The rules of .${name} could not be read`,
      detail: `${readFailure} The last ones that were read still apply.`,
      path: `/zones?zone=${name}`,
    }));
}
