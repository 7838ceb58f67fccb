import { customerListQuery, customersFiltered } from "@/lib/accounts/customers/list-customers";
import { contactOf } from "@/lib/accounts/customers/require-customer";
import { nzDate } from "@/lib/platform/calendar";
import type { Customer, Domain, Handle } from "@/lib/platform/database";
import type { CsvColumns } from "@/lib/platform/files/write-csv";
import { readBatches } from "@/lib/platform/keyset";
import { domainListQuery, domainsMatching, domainSorts } from "@/lib/portfolio/domains/list-domains";
import { describeBans, isDelegated } from "@/lib/portfolio/domains/registry-bans";
import { handleFilter, handlesFiltered } from "@/lib/portfolio/handles/list-handles";
import { statusWords } from "@/lib/portfolio/sync/compare-records";
import { formatPhone } from "@/lib/registry/contacts/phone";
import type { Contact } from "@/lib/registry/model";
import { storedContact, storedContacts, storedNameServers, storedDsRecords } from "@/lib/registry/stored";
import { defineExport } from "./export-list";

/** Under the headings that an import knows, so that our own files import as they are. */
function contactColumns<Row>(contactIn: (row: Row) => Contact | null): CsvColumns<Row> {
  return {
    Email: (row) => contactIn(row)?.email,
    Phone(row) {
      const phone = contactIn(row)?.phone;
      // A leading plus would need the apostrophe that guards against formulas.
      return phone && formatPhone(phone).replace(/^\+(\d+)/, "(+$1)");
    },
    "Address 1": (row) => contactIn(row)?.address?.line1,
    "Address 2": (row) => contactIn(row)?.address?.line2,
    City: (row) => contactIn(row)?.address?.city,
    Region: (row) => contactIn(row)?.address?.region,
    Postcode: (row) => contactIn(row)?.address?.postcode,
    Country: (row) => contactIn(row)?.address?.country,
  };
}

type WithCustomer<Row> = Row & { customer: Customer | null };

const domainColumns: CsvColumns<WithCustomer<Domain>> = {
  Domain: (domain) => domain.unicodeName,
  "ASCII name": (domain) => domain.name,
  Status: (domain) => statusWords[domain.status],
  Registered: (domain) => nzDate(domain.registeredAt),
  Expiry: (domain) => nzDate(domain.expiresAt),
  "At expiry": (domain) => (domain.atExpiry === "cancel" ? "Cancel" : "Renew"),
  "Renewal term (months)": (domain) => (domain.atExpiry === "cancel" ? null : domain.renewalTermMonths),
  Locked: (domain) => domain.lockedAt !== null,
  Delegated: isDelegated,
  "Name servers": (domain) =>
    storedNameServers
      .parse(domain.nameServers)
      .map(({ host }) => host)
      .join(" "),
  DNSSEC: (domain) => storedDsRecords.parse(domain.dsRecords).length > 0,
  Registrant: (domain) => storedContacts.parse(domain.contacts).registrant?.name,
  Customer: ({ customer }) => customer?.name,
  "Customer reference": ({ customer }) => customer?.reference,
  ...Object.fromEntries(
    Object.entries(contactColumns<WithCustomer<Domain>>(({ customer }) => customer && contactOf(customer))).map(
      ([heading, get]) => [`Customer ${heading.toLowerCase()}`, get],
    ),
  ),
  "Registry restrictions": describeBans,
  "Registrant organisation": (domain) => storedContacts.parse(domain.contacts).registrant?.organisation,
  "Customer organisation": ({ customer }) => customer?.organisation,
};

export const domainExport = defineExport({
  title: "domains",
  query: domainListQuery,
  columns: domainColumns,
  async read({ db, clock }, query) {
    const where = await domainsMatching(db, query, await clock.now());
    return readBatches<WithCustomer<Domain>>({
      sort: { ...domainSorts[query.sort], descending: query.direction === "desc" },
      fetch: (seek) =>
        db.domain.findMany({ ...seek, include: { customer: true }, where: { AND: [where, seek.where] } }),
    });
  },
});

const customerColumns: CsvColumns<Customer> = {
  Name: (customer) => customer.name,
  Reference: (customer) => customer.reference,
  ...contactColumns<Customer>((customer) => contactOf(customer)),
  Added: (customer) => nzDate(customer.createdAt),
  Organisation: (customer) => customer.organisation,
};

export const customerExport = defineExport({
  title: "customers",
  query: customerListQuery,
  columns: customerColumns,
  read: ({ db }, query) =>
    readBatches<Customer>({
      sort: {
        ...(query.sort === "added" ? { field: "createdAt", type: "date" } : { field: "searchText", type: "text" }),
        descending: query.direction === "desc",
      },
      fetch: (seek) => db.customer.findMany({ ...seek, where: { AND: [customersFiltered(query), seek.where] } }),
    }),
});

const contactOfHandle = (handle: Handle): Contact => storedContact.parse(handle.contact);

const handleColumns: CsvColumns<WithCustomer<Handle>> = {
  Handle: (handle) => handle.handleId,
  Name: (handle) => contactOfHandle(handle).name,
  ...contactColumns(contactOfHandle),
  Private: (handle) => contactOfHandle(handle).privacy,
  Customer: ({ customer }) => customer?.name,
  "Customer reference": ({ customer }) => customer?.reference,
  Organisation: (handle) => contactOfHandle(handle).organisation,
};

export const handleExport = defineExport({
  title: "handles",
  query: handleFilter,
  columns: handleColumns,
  read: ({ db }, filter) =>
    readBatches<WithCustomer<Handle>>({
      sort: { field: "handleId", type: "text" },
      fetch: (seek) =>
        db.handle.findMany({
          ...seek,
          include: { customer: true },
          where: { AND: [handlesFiltered(filter), seek.where] },
        }),
    }),
});
