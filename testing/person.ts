/** A whole contact, as the SRS spells one. */
export const person = {
  Name: "Tāne Whārangi",
  Email: "tane@example.com",
  PostalAddress: { Address1: "1 Example Road", City: "Whangārei", CountryCode: "NZ", PostalCode: "0110" },
  Phone: { CountryCode: "64", AreaCode: "9", LocalNumber: "5550100" },
};
