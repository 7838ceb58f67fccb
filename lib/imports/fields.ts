import type { Permission } from "@/lib/access/permissions";
import type { Fields } from "@/lib/files/columns";
import type { Placement } from "@/lib/files/read-records";
import type { Import } from "@/lib/platform/database";
import type { Contact } from "@/lib/registry/model";

export const importKinds = ["domains", "customers"] as const;
export type ImportKind = (typeof importKinds)[number];

export function permissionFor(kind: string): Permission {
  return kind === "customers" ? "customers:write" : "domains:write";
}

const owners = ["customer", "client", "account", "", "billing", "contact", "registrant", "owner"];

/** "email" stands for "customer email", "registrant email" and the like too. */
function owned(...headings: string[]): string[] {
  return owners.flatMap((owner) => headings.map((heading) => `${owner} ${heading}`.trim()));
}

const customerFields = {
  name: {
    label: "customer's name",
    headings: [
      ...["customer name", "customer", "client name", "client", "account name", "name", "full name"],
      ...["contact name", "registrant name", "registrant", "owner name", "owner", "holder"],
    ],
  },
  /** It serves as the name in a row that has no other. */
  organisation: {
    label: "organisation",
    headings: owned("organisation", "organization", "company", "company name", "organisation name", "business name"),
  },
  firstName: { label: "first name", headings: owned("first name", "given name") },
  lastName: { label: "last name", headings: owned("last name", "surname", "family name") },
  reference: {
    label: "customer's reference",
    headings: [
      ...owned("reference", "ref"),
      ...["customer", "client", "account"].flatMap((owner) =>
        ["id", "number", "no", "code"].map((id) => `${owner} ${id}`),
      ),
    ],
  },
  email: { label: "email address", headings: owned("email", "email address") },
  phone: { label: "phone number", headings: owned("phone", "phone number", "telephone", "tel", "mobile") },
  line1: {
    label: "street address",
    headings: owned("address", "address 1", "address line 1", "line 1", "street", "street address"),
  },
  line2: { label: "second address line", headings: owned("address 2", "address line 2", "line 2", "suburb") },
  city: { label: "town or city", headings: owned("city", "town", "town/city", "city/town", "town or city") },
  region: { label: "region", headings: owned("region", "province", "state/province", "state/region") },
  postcode: { label: "postcode", headings: owned("postcode", "postal code", "zip", "zip code") },
  country: { label: "country", headings: owned("country", "country code") },
};

const domainFields = {
  domain: {
    label: "domain",
    required: true,
    headings: ["domain", "domain name", "domains", "domain names", "fqdn", "website", "url", "name"],
  },
  udai: {
    label: "UDAI",
    headings: [
      ...["udai", "udai code", "auth code", "authorisation code", "authorization code", "auth info", "epp code"],
      ...["epp key", "transfer code", "transfer key", "auth", "domain password"],
    ],
  },
  expiry: {
    label: "expiry date",
    headings: [
      ...["expiry", "expires", "expiry date", "expires on", "expires at", "expiration", "expiration date"],
      ...["billed until", "renewal date"],
    ],
  },
  ...customerFields,
};

export type CustomerField = keyof typeof customerFields;
export type ImportField = keyof typeof domainFields;

export const customerFieldNames = Object.keys(customerFields) as CustomerField[];
export const importFieldNames = Object.keys(domainFields) as ImportField[];

/** A file of customers has none of a domain's fields. */
export function fieldsOf(kind: ImportKind): Fields<ImportField> {
  return kind === "domains" ? domainFields : (customerFields as Fields<ImportField>);
}

export type ImportLayout = Placement<ImportField> & { notes: string[] };

export function layoutOf(job: Pick<Import, "layout">): ImportLayout {
  return job.layout as unknown as ImportLayout;
}

/** What a row holds, without its UDAI. */
export interface RowValues extends Partial<Record<ImportField, string>> {
  /** Found as the file was read. */
  problem?: string;
  /** The registrant in the Whois, kept from the preview so that the run need not ask again. */
  holder?: Contact;
}
