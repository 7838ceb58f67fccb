import { addMonths, nzDate } from "@/lib/platform/calendar";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/** Runs as a month begins. Each registrar gets one invoice, for the charges confirmed in the month just ended. */
export async function issueInvoices(tx: Transaction): Promise<void> {
  const month = nzDate(addMonths(tx.now, -1)).slice(0, 7).replace("-", "");
  await query(
    tx,
    `UPDATE charges SET invoice_id = $1 || lpad(registrar_id::text, greatest(4, length(registrar_id::text)), '0'),
                        invoiced_at = $2
     WHERE invoice_id IS NULL AND confirms_at < $2`,
    [month, tx.now],
  );
}
