import { z } from "zod";
import type { Address } from "@/lib/registry/model";
import { contactFields } from "./contact-input";
import { countryName, readCountry } from "./countries";
import { readPhone } from "./phone";
import { type Details, type TypedContact, typedContact } from "./typed-contact";

const text = z.string().max(2_000, "This is far too long.");
const address = z.object({ line1: text, line2: text, city: text, region: text, postcode: text, country: text });
export const shownContact = z.object({
  name: text,
  organisation: text.default(""),
  email: text,
  phone: text,
  fax: text,
  address,
});

/** An edit form's values. Pass the whole object through `readEdit`. */
export const editFields = {
  /** What the form opened with. */
  was: shownContact,
  contact: shownContact,
  /** Set once the person has been told that somebody else got there first. */
  anyway: z.boolean().default(false),
};

/** The fields that were changed. One that was cleared is present, and undefined. */
export type Edit = Partial<Omit<Details, "address">> & { address?: Partial<Address> };

/** Checks only what was changed, since a registry may hold details that a form would not take. */
export function readEdit<Input extends { was: TypedContact; contact: TypedContact }>(
  input: Input,
  context: z.RefinementCtx,
): Input & { edit: Edit } {
  const { was, contact } = input;
  const refuse = (path: PropertyKey[], message: string): void =>
    context.addIssue({ code: "custom", path: ["contact", ...path], message });
  function read<Value>(field: keyof TypedContact, schema: z.ZodType<Value>): Value | undefined {
    const parsed = schema.safeParse(contact[field]);
    for (const { path, message } of parsed.error?.issues ?? []) refuse([field, ...path], message);
    return parsed.data;
  }

  const edit: Edit = {};
  for (const field of ["name", "email"] as const) {
    if (contact[field] !== was[field]) edit[field] = read(field, contactFields[field]);
  }
  if (contact.organisation !== was.organisation) {
    edit.organisation = read("organisation", contactFields.organisation) || undefined;
  }
  const country = readCountry(contact.address.country) ?? "NZ";
  for (const field of ["phone", "fax"] as const) {
    if (contact[field] === was[field]) continue;
    const number = read<string | undefined>(field, contactFields[field]);
    edit[field] = number ? readPhone(number, country) : undefined;
    if (number && !edit[field]) {
      const advice = "Give its area code, or begin with + for another country.";
      refuse([field], `This is not a number in ${countryName(country)}. ${advice}`);
    }
  }
  const lines = address.keyof().options.filter((line) => contact.address[line] !== was.address[line]);
  if (lines.length > 0) {
    const whole = read("address", contactFields.address);
    edit.address = Object.fromEntries(lines.map((line) => [line, whole?.[line]]));
  }
  return { ...input, edit };
}

/** The part of whole details that differs from what their form opened on. */
export function editBetween(was: TypedContact, details: Details): Edit {
  const typed = typedContact(details);
  const fields = (["name", "organisation", "email", "phone", "fax"] as const).filter(
    (field) => typed[field] !== was[field],
  );
  const lines = address.keyof().options.filter((line) => typed.address[line] !== was.address[line]);
  return {
    ...Object.fromEntries(fields.map((field) => [field, details[field]])),
    address: Object.fromEntries(lines.map((line) => [line, details.address?.[line]])),
  };
}

export function applyEdit<Held extends Details>(held: Held, edit: Edit): Held {
  return { ...held, ...edit, address: edit.address ? { ...held.address, ...edit.address } : held.address };
}
