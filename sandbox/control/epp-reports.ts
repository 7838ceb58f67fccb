// IRS's portal has downloads like these. Its columns are not published, so these are our own.
import { stringify } from "csv-stringify/sync";
import { z } from "zod";
import { loadDomains } from "@/sandbox/engine/domains/store";
import { chargeColumns } from "@/sandbox/engine/billing/find-charges";
import type { Charge } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { statusesOf } from "@/sandbox/epp/commands/domain-reads";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";

interface Report {
  name: string;
  content: string;
}

export const statementSchema = z
  .strictObject({
    month: z
      .string()
      .regex(/^\d{4}-(0[1-9]|1[0-2])$/, "must be like 2027-03")
      .optional(),
  })
  .default({});

const { id: OUR_ID, clientId } = eppAccounts.registrar;
const monthOf = (instant: Date): string => instant.toISOString().slice(0, 7);

/** By a charge's cause. */
const renewalTypes: Partial<Record<string, string>> = {
  autoRenew: "Auto Renew",
  transfer: "Transfer Renewal",
  restore: "Restore Renewal",
};

function typeOf({ kind, registrantRef }: Charge): string {
  if (kind === "renew") return renewalTypes[registrantRef ?? ""] ?? "Renew";
  return { create: "Create", credit: "Credit", debit: "Debit" }[kind];
}

/** Our registrar's charges and refunds, oldest first: all of them, or one UTC month's. */
export async function writeStatement(tx: Transaction, { month }: z.output<typeof statementSchema>): Promise<Report> {
  const charges = await query<Charge>(
    tx,
    `SELECT ${chargeColumns} FROM charges
     WHERE registrar_id = $1 AND ($2::text IS NULL OR to_char(charged_at AT TIME ZONE 'UTC', 'YYYY-MM') = $2)
     ORDER BY charged_at, id`,
    [OUR_ID, month],
  );
  const rows = charges.map((charge) => [
    ...[charge.chargedAt.toISOString(), charge.domainName, typeOf(charge), Math.abs(charge.months)],
    ...[charge.periodStart.toISOString(), charge.periodEnd.toISOString(), (charge.cents / 100).toFixed(2), "NZD"],
    // A month is invoiced once it has ended.
    monthOf(charge.chargedAt) < monthOf(tx.now) ? `${clientId}-${monthOf(charge.chargedAt).replace("-", "")}` : "",
  ]);
  const columns = [
    ...["Transaction Date", "Domain Name", "Transaction Type", "Term Months"],
    ...["Period Start", "Period End", "Amount excl GST", "Currency", "Invoice Number"],
  ];
  return { name: `transaction-details-${month ?? "all"}.csv`, content: stringify([columns, ...rows]) };
}

export async function writeDomainList(tx: Transaction): Promise<Report> {
  const rows = (await loadDomains(tx, "registrar_id = $1", [OUR_ID])).map((domain) => [
    ...[domain.name, statusesOf(domain).join(" ") || "ok"],
    ...[domain.registeredAt.toISOString(), domain.expiresAt.toISOString()],
  ]);
  return {
    name: "domain-names-list.csv",
    content: stringify([["Domain Name", "Status", "Created", "Expires"], ...rows]),
  };
}
