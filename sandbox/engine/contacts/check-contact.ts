import { type Contact, type ContactChange, type ContactField, contactFields } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";

export const MAX_FIELD_LENGTH = 1024;

const mandatory: ContactField[] = ["name", "email", "line1", "city", "country", "phoneCountry", "phoneNumber"];
const regions = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
/** Codes that Intl names, though ISO 3166-1 assigns them to no country. */
const notCountries = new Set(["EU", "EZ", "QO", "UK", "UN", "XA", "XB", "ZZ"]);

export const isCountry = (code: string): boolean =>
  /^[A-Z]{2}$/.test(code) && !notCountries.has(code) && !!regions.of(code);
export const isEmail = (text: string): boolean => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text);
const isDiallingCode = (code: string): boolean => /^\d{1,4}$/.test(code);

const formats: Partial<Record<ContactField, (value: string) => boolean>> = {
  email: isEmail,
  country: isCountry,
  phoneCountry: isDiallingCode,
  faxCountry: isDiallingCode,
};

/** Merges field by field, and checks the result. `label` says which contact a refusal is about. */
export function mergeDetails(label: string, before: Contact, change: ContactChange): Contact {
  const contact: Contact = (change.privacy ?? before.privacy) ? { privacy: true } : {};
  for (const field of contactFields) {
    const given = (change[field] ?? before[field] ?? "").trim();
    const value = field === "country" ? given.toUpperCase() : given;
    if (value === "") {
      if (mandatory.includes(field)) throw new Refusal("missing-field", { field: `${label}.${field}` });
    } else if (value.length > MAX_FIELD_LENGTH || formats[field]?.(value) === false) {
      throw invalidField(given, `${label}.${field}`);
    } else {
      contact[field] = value;
    }
  }
  return contact;
}

export const hasDetails = (change: ContactChange): boolean =>
  change.privacy !== undefined || contactFields.some((field) => change[field] !== undefined);

export const isEmptyContact = (change: ContactChange): boolean => !change.handleId && !hasDetails(change);
