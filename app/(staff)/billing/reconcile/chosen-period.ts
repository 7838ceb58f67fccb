import "server-only";
import { notFound, redirect } from "next/navigation";
import { monthOf, shiftMonth } from "@/lib/platform/months";
import { listLedgers, type Period, periodInput } from "@/lib/reconciliation/matching/period";
import type { Portal } from "@/lib/registry/operations/portal";
import { fromDatabase } from "@/server/portal";

/** The period that a page's address names. With none, it is last month on the oldest connection. */
export async function chosenPeriod(portal: Portal, query: Record<string, string | undefined>): Promise<Period> {
  const ledgers = await fromDatabase(listLedgers);
  if (ledgers.length === 0) redirect("/billing");
  const ledger = ledgers.find(({ connectionId }) => connectionId === (query.connection ?? connectionId));
  if (!ledger) notFound();
  const { connectionId, timeZone } = ledger;
  const month = query.month ?? shiftMonth(monthOf(await portal.clock.now(), timeZone), -1);
  const named = query.invoice ? { invoiceId: query.invoice } : { month };
  return periodInput.safeParse({ connectionId, ...named }).data ?? notFound();
}
