import { type Change, changeOf } from "@/lib/platform/change";
import type { Contact } from "@/lib/registry/model";
import { countryName } from "./countries";
import { formatPhone } from "./phone";

export type Details = Omit<Contact, "privacy">;

export interface TypedContact {
  name: string;
  organisation: string;
  email: string;
  phone: string;
  fax: string;
  address: Record<"line1" | "line2" | "city" | "region" | "postcode" | "country", string>;
}

/** A contact as a form shows it. */
export function typedContact({ name, organisation, email, phone, fax, address }: Details): TypedContact {
  return {
    name,
    organisation: organisation ?? "",
    email,
    phone: phone ? formatPhone(phone) : "",
    fax: fax ? formatPhone(fax) : "",
    address: {
      line1: address?.line1 ?? "",
      line2: address?.line2 ?? "",
      city: address?.city ?? "",
      region: address?.region ?? "",
      postcode: address?.postcode ?? "",
      country: countryName(address?.country ?? ""),
    },
  };
}

function labelled({ name, organisation, email, phone, fax, address }: TypedContact): Record<string, string> {
  return {
    Name: name,
    Organisation: organisation,
    Email: email,
    Phone: phone,
    Fax: fax,
    "Street address": address.line1,
    "Second line": address.line2,
    "Town or city": address.city,
    Region: address.region,
    Postcode: address.postcode,
    Country: address.country,
  };
}

export function contactChanges(before: TypedContact, after: TypedContact): Change[] {
  const now = labelled(after);
  return Object.entries(labelled(before)).flatMap(([field, was]) => changeOf(field, was, now[field]));
}
