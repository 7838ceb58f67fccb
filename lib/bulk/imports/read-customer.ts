import { z } from "zod";
import { damageTo } from "@/lib/platform/files/cells";
import type { Mapping } from "@/lib/platform/files/columns";
import { decodeEntities } from "@/lib/platform/files/decode-entities";
import { nameCell } from "@/lib/platform/files/read-records";
import { Problem } from "@/lib/platform/problem";
import { optionalText } from "@/lib/platform/typed-text";
import { emailInput, partialAddressInput } from "@/lib/registry/contacts/contact-input";
import { countryName, readCountry } from "@/lib/registry/contacts/countries";
import { nameWords } from "@/lib/registry/contacts/holder";
import { readPhone } from "@/lib/registry/contacts/phone";
import type { Address, Contact, Phone } from "@/lib/registry/model";
import {
  type CustomerField,
  customerFieldNames,
  fieldsOf,
  type ImportField,
  type ImportLayout,
  type RowValues,
} from "./fields";

export interface GivenRow {
  line: number;
  values: RowValues;
}

/** How a row names its customer. */
export interface Identity {
  reference?: string;
  email?: string;
  name?: string;
  organisation?: string;
}

export interface CustomerDetails {
  name: string;
  organisation?: string;
  email: string;
  phone: Phone;
  address: Address;
}

const identityInput = z.object({
  reference: optionalText(64),
  email: emailInput.optional(),
  name: optionalText(200),
  organisation: optionalText(255),
});

const restInput = z.object({ phone: optionalText(60), areaCode: optionalText(10), address: partialAddressInput });
const neededInput = z.object({ name: z.string("Enter a name."), email: z.string("Enter an email address.") });

const NO_PHONE: Phone = { countryCode: "", areaCode: "", localNumber: "" };

/** Undoes what other systems do to a customer's text. A UDAI is left alone, since it may hold anything. */
export function tidyValues(given: RowValues): RowValues {
  const values = { ...given };
  for (const field of customerFieldNames) {
    // A data tool writes 71 as 71.0 in a column that has blanks.
    const text = decodeEntities(values[field] ?? "")
      .trim()
      .replace(/^(\d+)\.0$/, "$1");
    values[field] = /^(NULL|\\N|[Nn]\/[Aa]|-*)$/.test(text) ? undefined : text;
  }
  // "Country code" heads both NZ and 64.
  if (!values.callingCode && /^\+?\d+$/.test(values.country ?? "")) {
    [values.callingCode, values.country] = [values.country, undefined];
  }
  return values;
}

/** The column of a first or a last name, where the file has nothing to complete it. */
export function partOfName({ name, firstName, lastName }: Mapping<ImportField>): number | undefined {
  return name === undefined && (firstName === undefined || lastName === undefined)
    ? (firstName ?? lastName)
    : undefined;
}

function parse<Output>(layout: ImportLayout, line: number, schema: z.ZodType<Output>, input: object): Output {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => {
    const field = path.at(-1) as CustomerField;
    const absent =
      layout.mapping[field] === undefined
        ? ` The file has no column for it: head one "${fieldsOf("customers")[field].headings[0]}", or choose it.`
        : "";
    return `${nameCell(layout, line, field)}: ${message}${absent}`;
  });
  throw new Problem(faults.join(" "));
}

function requireUndamaged(layout: ImportLayout, { line, values }: GivenRow, fields: CustomerField[]): void {
  for (const field of fields) {
    const text = values[field] ?? "";
    const damage =
      damageTo(text, layout.unicode) ??
      (/&(#\w+|[a-z]{3,8});/.test(text) && "holds an HTML code. Write the letter itself.");
    if (damage) throw new Problem(`${nameCell(layout, line, field)}: "${text}" ${damage}`);
  }
}

function readNames({ mapping }: ImportLayout, values: RowValues): Pick<Identity, "name" | "organisation"> {
  const { name, firstName, lastName, organisation } = values;
  const person = partOfName(mapping) === undefined ? [firstName, lastName].filter(Boolean).join(" ") : "";
  if (!name) return { name: person || organisation, organisation };
  const words = nameWords(name);
  if (nameWords(person).every((word) => words.includes(word))) return { name, organisation };
  // "Name" beside "Surname" is a first name.
  if (mapping.firstName === undefined) return { name: `${name} ${person}`, organisation };
  // An accounting system names the business, and then the person to write to.
  if (!organisation || organisation === name) return { name: person, organisation: name };
  return { name, organisation };
}

/** Undefined when the row says nothing of who its customer is. */
export function readIdentity(layout: ImportLayout, row: GivenRow): Identity | undefined {
  const { reference, email } = row.values;
  requireUndamaged(layout, row, ["reference", "email"]);
  const { name, organisation } = readNames(layout, row.values);
  if (!reference && !email && !name) return undefined;
  const given = { reference, email, name, organisation: organisation === name ? undefined : organisation };
  return parse(layout, row.line, identityInput, given);
}

function readRowPhone(layout: ImportLayout, { line, values }: GivenRow, typed: string, country: string): Phone {
  // A column that holds "NZ" is no calling code.
  const code = /^\(?(?:\+|00)?(\d{1,3})\)?$/.exec(values.callingCode ?? "")?.[1];
  const isWhole = /^\(?(\+|00)/.test(typed);
  const local = isWhole ? typed : [values.areaCode, typed].filter(Boolean).join(" ");
  const abroad = code && !isWhole;
  const place = readCountry(values.callingCode ?? "") ?? country;
  const spellings = abroad ? [`+${code} ${local}`, ...(typed.startsWith(code) ? [`+${typed}`] : [])] : [local];
  const phone = spellings.map((text) => readPhone(text, place)).find(Boolean);
  if (phone) return phone;
  throw new Problem(
    `${nameCell(layout, line, "phone")}: "${local}" is not a number ${abroad ? `under +${code}` : `in ${countryName(place)}`}. ` +
      "Give its area code, or begin with + for another country.",
  );
}

/** The phone number and the lines of the address that a row gives, checked. `usual` is the country if it names none. */
export function readGiven(
  layout: ImportLayout,
  row: GivenRow,
  usual: string,
): { phone?: Phone; address: Partial<Address> } {
  requireUndamaged(layout, row, customerFieldNames);
  const { line, values } = row;
  const typed = parse(layout, line, restInput, { ...values, address: { ...values, country: values.country ?? usual } });
  const lines = Object.entries({ ...typed.address, country: values.country && typed.address.country });
  return {
    phone: typed.phone ? readRowPhone(layout, row, typed.phone, typed.address.country) : undefined,
    address: Object.fromEntries(lines.filter(([, text]) => text)),
  };
}

/**
 * A new customer's details. What the row leaves out altogether comes from the domain's registrant, if it has one.
 * Only a name and an email address are needed: the rest is asked for when a registry needs it.
 */
export function readDetails(
  layout: ImportLayout,
  row: GivenRow,
  identity: Identity,
  registrant?: Contact,
): CustomerDetails & { borrowed: string[] } {
  const borrowed: string[] = [];
  const borrow = <Value>(what: string, given: unknown, value: Value | undefined): Value | undefined => {
    if (given || !value) return undefined;
    borrowed.push(what);
    return value;
  };
  const { line1, city, country } = row.values;
  const isElsewhere = country && readCountry(country) !== registrant?.address?.country;
  // The registry's details are taken as they stand, since old ones may not pass today's checks.
  const kept = {
    name: borrow("name", identity.name, registrant?.name),
    email: borrow("email address", identity.email, registrant?.email),
    phone: borrow("phone number", row.values.phone, registrant?.phone),
    address: borrow("address", line1 ?? city ?? isElsewhere, registrant?.address),
  };
  const organisation = kept.name ? borrow("organisation", undefined, registrant?.organisation) : identity.organisation;
  const given = readGiven(layout, row, readCountry(kept.address?.country ?? "") ?? "NZ");
  const needed = { name: kept.name ?? identity.name, email: kept.email ?? identity.email };
  return {
    ...parse(layout, row.line, neededInput, needed),
    organisation,
    phone: given.phone ?? kept.phone ?? NO_PHONE,
    address: { line1: "", city: "", country: "NZ", ...kept.address, ...given.address },
    borrowed,
  };
}

/** Whether the row alone is enough to make a customer from, if its values are good. */
export function isComplete({ name, organisation, firstName, lastName, email, phone, line1 }: RowValues): boolean {
  return Boolean((name ?? organisation ?? firstName ?? lastName) && email && phone && line1);
}
