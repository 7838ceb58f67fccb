import { storedName } from "@/sandbox/engine/domains/names";
import type { Charge, Registrar } from "@/sandbox/engine/model";
import { Conditions, type DateRange } from "@/sandbox/engine/queries/conditions";
import { fetchPage, type Page, type Paging } from "@/sandbox/engine/queries/paging";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { inScope } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";

interface ChargeFilter {
  domainName?: string;
  registrantRef?: string;
  invoiceId?: string;
  confirmed?: boolean;
  charged?: DateRange;
  invoiced?: DateRange;
}

export const chargeColumns = `registrar_id AS "registrarId", domain_name AS "domainName", registrant_ref AS "registrantRef", kind,
  months, cents, period_start AS "periodStart", period_end AS "periodEnd", charged_at AS "chargedAt",
  confirms_at AS "confirmsAt", invoice_id AS "invoiceId", invoiced_at AS "invoicedAt"`;

/** Newest first. */
export function findCharges(
  tx: Transaction,
  registrar: Registrar,
  filter: ChargeFilter,
  paging: Paging,
): Promise<Page<Charge>> {
  const where = new Conditions();
  where.add(
    isRegistry(registrar) ? inScope(tx, where) : where.equals("registrar_id", registrar.id),
    where.namesLike("domain_name", filter.domainName === undefined ? [] : [storedName(tx, filter.domainName)]),
    where.like("registrant_ref", filter.registrantRef),
    where.equals("invoice_id", filter.invoiceId),
    filter.confirmed === undefined ? undefined : `confirms_at ${filter.confirmed ? "<=" : ">"} ${where.bind(tx.now)}`,
    where.within("charged_at", filter.charged),
    where.within("invoiced_at", filter.invoiced),
  );
  return fetchPage(
    tx,
    { table: "charges", key: "id", columns: chargeColumns, where, order: "charged_at DESC, id DESC" },
    paging,
  );
}
