import type { Contact, Handle, Registrar } from "@/sandbox/engine/model";
import { anyOf, Conditions, type DateRange, requireFewFilters } from "@/sandbox/engine/queries/conditions";
import { fetchPage, type Page, type Paging } from "@/sandbox/engine/queries/paging";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { handleColumns } from "./store";

interface HandleFilter {
  ids: readonly string[];
  contact?: Contact;
  /** Searches the versions that were in force in this time, and not just the current ones. */
  history?: DateRange;
  changed?: DateRange;
}

export function findHandles(
  tx: Transaction,
  registrar: Registrar,
  filter: HandleFilter,
  paging: Paging,
): Promise<Page<Handle>> {
  requireFewFilters(filter.ids);
  const where = new Conditions();
  where.add(
    isRegistry(registrar) ? undefined : where.equals("registrar_id", registrar.id),
    filter.history ? where.inForce("handles", filter.history) : "valid_to IS NULL",
    anyOf(filter.ids.map((id) => where.like("id", id.trim()))),
    where.contactLike("contact", filter.contact),
    filter.changed &&
      `EXISTS (SELECT FROM handles past WHERE (past.registrar_id, past.id) = (handles.registrar_id, handles.id)
               AND ${where.within("past.valid_from", filter.changed)})`,
  );
  const order = "registrar_id, id, version";
  return fetchPage(tx, { table: "handles", key: "version", columns: handleColumns, where, order }, paging);
}
