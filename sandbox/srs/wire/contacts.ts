import type * as srs from "@/lib/registry/protocols/srs";
import { publicPart } from "@/sandbox/engine/contacts/shown-contacts";
import type { Contact, ContactChange } from "@/sandbox/engine/model";

/** Reads a contact, a handle's details or a contact filter. An empty Fax element removes the fax. */
export function readContact(given: srs.Contact & Pick<srs.ContactFilter, "PostalAddressFilter">): ContactChange {
  const { Phone, Fax } = given;
  const address = given.PostalAddress ?? given.PostalAddressFilter;
  const cleared = Fax && Object.keys(Fax).length === 0 ? "" : undefined;
  return {
    handleId: given.HandleId,
    name: given.Name,
    email: given.Email,
    privacy: given.Privacy,
    line1: address?.Address1,
    line2: address?.Address2,
    city: address?.City,
    province: address?.Province,
    postcode: address?.PostalCode,
    country: address?.CountryCode,
    phoneCountry: Phone?.CountryCode,
    phoneArea: Phone?.AreaCode,
    phoneNumber: Phone?.LocalNumber,
    faxCountry: Fax?.CountryCode ?? cleared,
    faxArea: Fax?.AreaCode ?? cleared,
    faxNumber: Fax?.LocalNumber ?? cleared,
  };
}

export function writeContact(contact: Contact): srs.Contact {
  return {
    HandleId: contact.handleId,
    Name: contact.name,
    Email: contact.email,
    Privacy: contact.privacy,
    PostalAddress: {
      Address1: contact.line1,
      Address2: contact.line2,
      City: contact.city,
      Province: contact.province,
      CountryCode: contact.country,
      PostalCode: contact.postcode,
    },
    Phone: { CountryCode: contact.phoneCountry, AreaCode: contact.phoneArea, LocalNumber: contact.phoneNumber },
    Fax: contact.faxNumber
      ? { CountryCode: contact.faxCountry, AreaCode: contact.faxArea, LocalNumber: contact.faxNumber }
      : undefined,
  };
}

export function writePublicContact(contact: Contact): srs.Contact {
  const shown = writeContact(publicPart(contact));
  return contact.privacy ? { ...shown, Phone: undefined } : shown;
}
