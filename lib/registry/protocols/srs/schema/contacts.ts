import { boolean, element, string } from "./fields";

export const postalAddress = element({
  Address1: string,
  Address2: string,
  City: string,
  Province: string,
  CountryCode: string,
  PostalCode: string,
});

export const phone = element({ CountryCode: string, AreaCode: string, LocalNumber: string });

const person = { Name: string, Email: string, Privacy: boolean };

export const contactDetails = { ...person, PostalAddress: postalAddress, Phone: phone, Fax: phone };
export const contactFields = { HandleId: string, ActionId: string, ...contactDetails };
export const contact = element(contactFields);

export const contactFilter = element({
  HandleId: string,
  ...person,
  PostalAddressFilter: postalAddress,
  Phone: phone,
  Fax: phone,
});
