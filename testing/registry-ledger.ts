import { parse } from "csv-parse/sync";
import { fromTimestamp } from "@/lib/registry/protocols/srs";
import type { TestSandbox } from "./sandbox";

export interface RegistryCharge {
  name: string;
  /** The registry's own word, such as "Create" or "Renew". */
  type: string;
  months: number;
  from: Date;
  to: Date;
}

/** What the sandbox has charged our account and not refunded, oldest first, from the ledger that has .nz. */
export function standingCharges(sandbox: TestSandbox): Promise<RegistryCharge[]> {
  return sandbox.connections.epp.zones.includes("nz") ? statementCharges(sandbox) : accountCharges(sandbox);
}

/** From the SRS account, where a refunded charge vanishes. */
async function accountCharges({ clients }: TestSandbox) {
  const charges: RegistryCharge[] = [];
  for await (const page of clients.registrar.pages({ Action: "RegistrarAccountQry", MaxResults: 1_000 })) {
    for (const line of page.BillingTrans) {
      const [from, to] = [fromTimestamp(line.BillPeriodStart), fromTimestamp(line.BillPeriodEnd)];
      charges.push({ name: line.DomainName, type: line.Type, months: line.BillingTerm, from, to });
    }
  }
  return charges.reverse();
}

/** From the EPP statement, where a refund is a line of its own, for the same period. */
export async function statementCharges({ control }: Pick<TestSandbox, "control">) {
  const { content } = await control<{ content: string }>("POST", "/epp/statement", {});
  const charges: RegistryCharge[] = [];
  for (const line of parse<Record<string, string>>(content, { columns: true })) {
    const [name, type] = [line["Domain Name"]!, line["Transaction Type"]!];
    const [from, to] = [new Date(line["Period Start"]!), new Date(line["Period End"]!)];
    const months = Number(line["Term Months"]) * (type === "Credit" ? -1 : 1);
    const refunded = charges.findLastIndex((one) => one.name === name && one.months === -months && +one.from === +from);
    if (type === "Credit" && refunded >= 0) charges.splice(refunded, 1);
    else charges.push({ name, type, months, from, to });
  }
  return charges;
}
