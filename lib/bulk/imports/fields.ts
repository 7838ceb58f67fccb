import { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import type { Import } from "@/lib/platform/database";
import { describeColumns, type Fields, type Mapping, storedColumns } from "@/lib/platform/files/columns";
import type { Contact } from "@/lib/registry/model";
import { storedContact } from "@/lib/registry/stored";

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

/** Words that say whose a column is, or which of several, and leave its meaning alone. "Admin" and "fax" are not such. */
const asides =
  "customer|cust|client|account|acct|user|member|billing|bill|to|contact|registrant|owner|holder|primary|main|default" +
  "|po|postal|mailing|physical|home|work|business|office|the|of|or|and";

/** A heading that says this, and otherwise only asides. An unknown word may change the meaning, so it is no match. */
function saying(core: string, more = ""): RegExp {
  const aside = `(?:${asides}${more && `|${more}`})`;
  return new RegExp(`^(?:${aside} )*(?:${core})(?: ${aside})*$`);
}

const telephone = "phone|telephone|tel|ph|mobile|cell|cellphone";

const customerFields = {
  name: {
    label: "customer's name",
    headings: [
      ...["customer name", "customer", "client name", "client", "account name", "name", "full name"],
      ...["contact name", "registrant name", "registrant", "owner name", "owner", "holder"],
    ],
    words: saying("(?:full |display |legal )?(?<!user )name|(?:account|domain) (?:holder|owner)"),
  },
  /** It serves as the name in a row that has no other. */
  organisation: {
    label: "organisation",
    headings: owned("organisation", "organization", "company", "company name", "organisation name", "business name"),
    words: saying("organi[sz]ation|org|company", "name|company"),
  },
  firstName: {
    label: "first name",
    headings: owned("first name", "given name"),
    words: saying("(?:first|given) ?names?|forenames?|first"),
  },
  lastName: {
    label: "last name",
    headings: owned("last name", "surname", "family name"),
    words: saying("(?:last|family) ?name|surname|last"),
  },
  reference: {
    label: "customer's reference",
    headings: [
      ...owned("reference", "ref"),
      ...["customer", "client", "account", "user"].flatMap((owner) =>
        ["id", "number", "no", "code"].map((id) => `${owner} ${id}`),
      ),
    ],
    words: saying(
      "(?:customer|cust|client|account|acct|member|debtor) (?:id|number|num|no|code)|ref|reference",
      "number|no",
    ),
  },
  email: {
    label: "email address",
    headings: owned("email", "email address"),
    words: saying("e ?mail", "address|addr|1"),
  },
  phone: {
    label: "phone number",
    headings: owned("phone", "phone number", "telephone", "tel", "mobile"),
    words: saying(`${telephone}|contact (?:number|no)`, `${telephone}|number|num|no|day|daytime|1`),
  },
  areaCode: { label: "phone's area code", headings: ["area code"], words: saying("(?:area|std) code", telephone) },
  line1: {
    label: "street address",
    headings: owned("address", "address 1", "address line 1", "line 1", "street", "street address"),
    words: saying("address|addr|street", "address|street|line|1"),
  },
  line2: {
    label: "second address line",
    headings: owned("address 2", "address line 2", "line 2", "suburb"),
    words: saying("(?:address|addr|street)(?: line)? 2|suburb", "address|street"),
  },
  city: {
    label: "town or city",
    headings: owned("city", "town", "town/city", "city/town", "town or city"),
    words: saying("city|town|locality", "address|city|town|name"),
  },
  region: {
    label: "region",
    headings: owned("region", "province", "state/province", "state/region"),
    words: saying("state|region|province|county", "address|state|region|province|county|name|code"),
    // In a list of domains, "State" is as likely to be "active".
    beside: "city",
  },
  postcode: {
    label: "postcode",
    headings: owned("postcode", "postal code", "zip", "zip code"),
    words: saying("post(?:al)? ?code|zip(?: ?code)?", "address|zip"),
  },
  country: {
    label: "country",
    headings: owned("country", "country code"),
    words: saying("country", "address|name|code|iso|region"),
  },
  callingCode: {
    label: "phone's calling code",
    headings: ["calling code"],
    words: saying(
      `(?:calling|dial|diall?ing|idd|isd|country) (?:code|prefix)|(?:${telephone}) (?:cc|code|prefix|country)`,
      `${telephone}|number|country|international`,
    ),
  },
};

const domainFields = {
  domain: {
    label: "domain",
    required: true,
    headings: ["domain", "domain name", "domains", "domain names", "fqdn", "website", "url", "name"],
    words: /^(?:(?:full|registered|primary|your|the) )+domain(?: name)?$/,
  },
  udai: {
    label: "UDAI",
    headings: [
      ...["udai", "udai code", "auth code", "authorisation code", "authorization code", "auth info", "epp code"],
      ...["epp key", "transfer code", "transfer key", "auth", "domain password"],
    ],
    words: saying(
      "udai|(?:auth|authori[sz]ation|epp|transfer) ?(?:code|key|info|secret|password)",
      "domain|udai|epp|auth|transfer|code",
    ),
  },
  expiry: {
    label: "expiry date",
    headings: [
      ...["expiry", "expires", "expiry date", "expires on", "expires at", "expiration", "expiration date"],
      ...["billed until", "renewal date"],
    ],
    // It is only compared, so any heading will do that is not of something else's expiry.
    words:
      /^(?!at |.*\b(?:privacy|whois|ssl|certificate|card|hosting|code|udai|days|action|notice|reminder)\b).*\b(?:exp|expir(?:y|es?|ation)|(?:paid|valid|registered) (?:until|to|through))\b/,
  },
  ...customerFields,
};

/** Where each row is a customer, a bare "ID" is the customer's and a "State" is a place. */
const customerFileFields = {
  ...customerFields,
  reference: {
    ...customerFields.reference,
    headings: [...customerFields.reference.headings.filter((heading) => !heading.startsWith("user")), "id", "user id"],
  },
  region: { ...customerFields.region, beside: undefined },
};

export type CustomerField = keyof typeof customerFields;
export type ImportField = keyof typeof domainFields;

export const customerFieldNames = Object.keys(customerFields) as CustomerField[];
export const importFieldNames = Object.keys(domainFields) as ImportField[];

/** A file of customers has none of a domain's fields. */
export function fieldsOf(kind: ImportKind): Fields<ImportField> {
  return kind === "domains" ? domainFields : (customerFileFields as Fields<string>);
}

const mapping: z.ZodType<Mapping<ImportField>> = storedColumns;

const storedLayout = z.object({
  sheet: z.string(),
  headerLine: z.number(),
  headers: z.array(z.string()),
  mapping,
  notes: z.array(z.string()),
  unicode: z.boolean().optional(),
  /** Customers that we have are to take the file's details. */
  update: z.boolean().optional(),
});
export type ImportLayout = z.output<typeof storedLayout>;

export function layoutOf(job: Pick<Import, "layout">): ImportLayout {
  return storedLayout.parse(job.layout);
}

/** What a preview says of how its file was read. */
export function readingNotes(job: Pick<Import, "layout" | "kind">): string[] {
  const layout = layoutOf(job);
  return [...layout.notes, ...describeColumns(layout, fieldsOf(job.kind as ImportKind))];
}

/** What a row holds, without its UDAI. */
export interface RowValues extends Partial<Record<ImportField, string>> {
  /** Found as the file was read. */
  problem?: string;
  /** The registrant in the Whois, kept from the preview so that the run need not ask again. */
  holder?: Contact;
}

/** Every other field is a cell of the file. */
const storedValues: z.ZodType<RowValues> = z.object({ holder: storedContact.optional() }).catchall(z.string());

export function withValues<Row extends { values: unknown }>(row: Row): Omit<Row, "values"> & { values: RowValues } {
  return { ...row, values: storedValues.parse(row.values) };
}
