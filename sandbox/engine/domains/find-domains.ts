import { isEmptyContact } from "@/sandbox/engine/contacts/check-contact";
import type { Contact, Domain, DsRecord, NameServer, Registrar } from "@/sandbox/engine/model";
import { allOf, anyOf, Conditions, type DateRange, requireFewFilters } from "@/sandbox/engine/queries/conditions";
import { fetchPage, type Page, type Paging } from "@/sandbox/engine/queries/paging";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { inScope } from "@/sandbox/engine/scope";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { canonicalIpv6 } from "./check-delegation";
import { storedName } from "./names";
import { domainColumns } from "./store";

/** A domain must pass every filter, and within a list any one entry. */
export interface DomainFilter {
  names?: readonly string[];
  cancelled?: boolean;
  delegate?: boolean;
  termMonths?: number;
  registrantRef?: string;
  nameServers?: readonly Partial<NameServer>[];
  dsRecords?: readonly Partial<DsRecord>[];
  registrant?: Contact;
  /** Empty finds the domains that use the default, as it does for `technical`. */
  admin?: Contact;
  technical?: Contact;
  registered?: DateRange;
  locked?: DateRange;
  cancelledIn?: DateRange;
  expires?: DateRange;
  auditText?: string;
  actionId?: string;
  changed?: DateRange;
  /** Tries the filters on the versions that were in force in this time, and not on the current one. */
  searched?: DateRange;
  /** Gives each domain's versions from this time, oldest first. Paging still counts domains. */
  history?: DateRange;
}

const defaultTechnical = `(SELECT details->'defaultTechnical' FROM registrars
  WHERE registrars.id = registrar_id AND registrars.valid_to IS NULL)`;

export async function findDomains(
  tx: Transaction,
  registrar: Registrar,
  filter: DomainFilter,
  paging: Paging,
): Promise<Page<Domain>> {
  const where = new Conditions();
  const someVersion = (test: string | undefined): string =>
    `EXISTS (SELECT FROM domains past WHERE past.tenure = domains.tenure AND ${test})`;
  const details = detailsMatch(where, filter);
  where.add(
    "valid_to IS NULL",
    isRegistry(registrar) || registrar.roles.includes("QueryAllDomains")
      ? inScope(tx, where)
      : where.equals("registrar_id", registrar.id),
    where.namesLike("name", filter.names?.map((name) => storedName(tx, name)) ?? []),
    filter.searched ? someVersion(allOf([where.inForce("past", filter.searched), details])) : details,
    filter.changed && someVersion(where.within("past.valid_from", filter.changed)),
    filter.history && someVersion(where.inForce("past", filter.history)),
  );
  const search = { table: "domains", key: "version", columns: domainColumns, where, order: "name" };
  const page = await fetchPage<Domain>(tx, search, paging);
  return filter.history ? { ...page, rows: await versionsOf(tx, page.rows, filter.history) } : page;
}

function versionsOf(tx: Transaction, domains: Domain[], range: DateRange): Promise<Domain[]> {
  const where = new Conditions();
  where.add(`tenure = ANY (${where.bind(domains.map(({ tenure }) => tenure))})`, where.inForce("domains", range));
  return query(tx, `SELECT ${domainColumns} FROM domains WHERE ${where.sql} ORDER BY name, version`, where.values);
}

function detailsMatch(where: Conditions, filter: DomainFilter): string | undefined {
  const optionalContact = (role: "admin" | "technical", byDefault: string): string | undefined =>
    filter[role] && isEmptyContact(filter[role])
      ? `${role} IS NULL`
      : where.contactLike(`coalesce(${role}, ${byDefault})`, filter[role]);
  return allOf([
    where.equals("(cancelled_at IS NOT NULL)", filter.cancelled),
    where.equals("delegate", filter.delegate),
    where.equals("term_months", filter.termMonths),
    where.like("registrant_ref", filter.registrantRef),
    someEntry("name_servers", filter.nameServers, ({ host, ipv4, ipv6 }) => [
      where.like("entry->>'host'", host),
      where.like("entry->>'ipv4'", ipv4),
      where.like("entry->>'ipv6'", ipv6 && canonicalIpv6(ipv6)),
    ]),
    someEntry("ds_records", filter.dsRecords, (record) => [
      where.equals("(entry->'keyTag')::int", record.keyTag),
      where.equals("(entry->'algorithm')::int", record.algorithm),
      where.equals("(entry->'digestType')::int", record.digestType),
      where.like("entry->>'digest'", record.digest?.trim()),
    ]),
    where.contactLike("registrant", filter.registrant),
    optionalContact("admin", "registrant"),
    optionalContact("technical", defaultTechnical),
    where.within("registered_at", filter.registered),
    where.within("locked_at", filter.locked),
    where.within("cancelled_at", filter.cancelledIn),
    where.within("expires_at", filter.expires),
    where.like("audit->>'text'", filter.auditText),
    where.like("audit->>'actionId'", filter.actionId),
  ]);
}

function someEntry<Filter>(
  column: string,
  filters: readonly Filter[] = [],
  tests: (filter: Filter) => (string | undefined)[],
): string | undefined {
  requireFewFilters(filters);
  const matches = anyOf(filters.map((filter) => allOf(tests(filter)) ?? "true"));
  return matches && `EXISTS (SELECT FROM jsonb_array_elements(${column}) entry WHERE ${matches})`;
}
