import type { ReactNode } from "react";
import { countryName } from "@/lib/registry/contacts/countries";
import { formatPhone } from "@/lib/registry/contacts/phone";
import type { Address, Contact, ContactRole } from "@/lib/registry/model";

export const contactRoleNames: Record<ContactRole, string> = {
  registrant: "Registrant",
  admin: "Admin contact",
  technical: "Technical contact",
};

export function addressLines({ line1, line2, city, region, postcode, country }: Address): string {
  const lines = [
    [line1, line2],
    [[city, postcode].filter(Boolean).join(" "), region, countryName(country)],
  ];
  return lines.map((parts) => parts.filter(Boolean).join(", ")).join("\n");
}

export function ContactDetails({ contact }: { contact: Omit<Contact, "privacy"> }): ReactNode {
  const { name, organisation, email, phone, fax, address } = contact;
  return (
    <div className="space-y-0.5 wrap-anywhere text-muted">
      <p className="font-medium text-ink">{name}</p>
      {organisation && <p className="text-ink">{organisation}</p>}
      <p>{email}</p>
      {phone && <p>{formatPhone(phone)}</p>}
      {fax && <p>Fax {formatPhone(fax)}</p>}
      {address && <p className="whitespace-pre-line">{addressLines(address)}</p>}
    </div>
  );
}
