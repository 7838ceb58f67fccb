import { href, type Query } from "@/lib/platform/href";
import type { Period } from "@/lib/reconciliation/matching/period";

export function periodHref(period: Period, query: Query = {}, path = "/billing/reconcile"): string {
  return href(path, { month: period.month, invoice: period.invoiceId, ...query, connection: period.connectionId });
}
