import { z } from "zod";
import { addressInput, contactFields, emailInput } from "@/lib/customers/contact-input";
import { countryName } from "@/lib/customers/countries";
import { readPhone } from "@/lib/customers/phone";
import { damageTo } from "@/lib/files/cells";
import { nameCell } from "@/lib/files/read-records";
import { Problem } from "@/lib/platform/problem";
import { optionalText } from "@/lib/platform/typed-text";
import type { Address, Contact, Phone } from "@/lib/registry/model";
import { type CustomerField, customerFieldNames, type ImportLayout, type RowValues } from "./fields";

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

function detailsInput(kept: Partial<CustomerDetails>): z.ZodType<Omit<CustomerDetails, "phone"> & { phone: string }> {
  return z.object({
    name: kept.name ? z.string().default(kept.name) : contactFields.name,
    organisation: optionalText(255),
    email: kept.email ? z.string().default(kept.email) : contactFields.email,
    phone: kept.phone ? z.string().default("") : contactFields.phone,
    address: kept.address ? z.custom<Address>() : addressInput,
  });
}

/** Made once, since a schema costs far more to make than to use. */
const wholeDetails = detailsInput({});

function parse<Output>(layout: ImportLayout, line: number, schema: z.ZodType<Output>, input: object): Output {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => {
    const field = path.at(-1) as CustomerField;
    const absent = layout.mapping[field] === undefined ? " The file has no column for it." : "";
    return `${nameCell(layout, line, field)}: ${message}${absent}`;
  });
  throw new Problem(faults.join(" "));
}

function requireUndamaged(layout: ImportLayout, { line, values }: GivenRow, fields: CustomerField[]): void {
  for (const field of fields) {
    const damage = damageTo(values[field] ?? "");
    if (damage) throw new Problem(`${nameCell(layout, line, field)}: "${values[field]}" ${damage}`);
  }
}

/** Undefined when the row says nothing of who its customer is. */
export function readIdentity(layout: ImportLayout, row: GivenRow): Identity | undefined {
  const { reference, email, name, firstName, lastName } = row.values;
  requireUndamaged(layout, row, ["reference", "email"]);
  const named = name ?? ([firstName, lastName].filter(Boolean).join(" ") || row.values.organisation);
  const organisation = row.values.organisation === named ? undefined : row.values.organisation;
  if (!reference && !email && !named) return undefined;
  return parse(layout, row.line, identityInput, { reference, email, name: named, organisation });
}

/** A new customer's details. What the row leaves out altogether comes from the domain's registrant, if it has one. */
export function readDetails(
  layout: ImportLayout,
  row: GivenRow,
  identity: Identity,
  registrant?: Contact,
): CustomerDetails & { borrowed: string[] } {
  requireUndamaged(layout, row, customerFieldNames);
  const { line, values } = row;
  const { line1, line2, city, region, postcode, country = "NZ" } = values;
  const borrowed: string[] = [];
  const borrow = <Value>(what: string, given: unknown, value: Value | undefined): Value | undefined => {
    if (given || !value) return undefined;
    borrowed.push(what);
    return value;
  };
  // The registry's details are taken as they stand, since old ones may not pass today's checks.
  const kept = {
    name: borrow("name", identity.name, registrant?.name),
    email: borrow("email address", identity.email, registrant?.email),
    phone: borrow("phone number", values.phone, registrant?.phone),
    address: borrow("address", line1 ?? city, registrant?.address),
  };
  if (kept.address && postcode) parse(layout, line, addressInput, { line1: "-", city: "-", postcode, country });
  const schema = borrowed.length === 0 ? wholeDetails : detailsInput(kept);
  const address = kept.address
    ? { ...kept.address, ...(postcode && { postcode }) }
    : { line1, line2, city, region, postcode, country };
  const organisation = kept.name ? borrow("organisation", undefined, registrant?.organisation) : identity.organisation;
  const typed = parse(layout, line, schema, { ...identity, organisation, phone: values.phone, address });

  const phone = kept.phone ?? readPhone(typed.phone, typed.address.country);
  if (!phone) {
    throw new Problem(
      `${nameCell(layout, line, "phone")}: "${typed.phone}" is not a number in ${countryName(typed.address.country)}. ` +
        "Give its area code, or begin with + for another country.",
    );
  }
  return { ...typed, phone, borrowed };
}

/** Whether the row alone is enough to make a customer from, if its values are good. */
export function isComplete({ name, organisation, firstName, lastName, email, phone, line1 }: RowValues): boolean {
  return Boolean((name ?? organisation ?? firstName ?? lastName) && email && phone && line1);
}
