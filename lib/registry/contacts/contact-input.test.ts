import { expect, test } from "vitest";
import { customerDetails } from "@/testing/fixtures";
import { contactInput } from "./contact-input";
import { readCountry } from "./countries";
import { readPhone } from "./phone";

test.for([
  ["04 555 0100", "NZ", "64 4 5550100"],
  ["(04) 555-0100", "NZ", "64 4 5550100"],
  ["+64.45550100", "AU", "64 4 5550100"],
  ["+64 (0)4 555 0100", "NZ", "64 4 5550100"],
  ["(+64) 4 555 0100", "NZ", "64 4 5550100"],
  ["0064 4 555 0100", "NZ", "64 4 5550100"],
  ["6445550100", "NZ", "64 4 5550100"],
  ["Mob: 021 555 0100", "NZ", "64 21 5550100"],
  ["0800 555 010", "NZ", "64 800 555010"],
  ["04 555 0100 ext. 12", "NZ", "64 4 5550100 x12"],
  ["(02) 5550 1234", "AU", "61 2 55501234"],
  ["+1 202-555-0100", "NZ", "1 202 5550100"],
  ["555 0100", "NZ", undefined],
  ["ask at the desk", "NZ", undefined],
])("the phone number %j in %s is %s", ([typed, country, parts]) => {
  const phone = readPhone(typed!, country!);
  expect(phone && Object.values(phone).join(" ")).toBe(parts);
});

test.for([
  ["nz", "NZ"],
  ["N.Z.", "NZ"],
  ["new zealand", "NZ"],
  ["Aotearoa / New Zealand", "NZ"],
  ["UK", "GB"],
  ["U.S.A.", "US"],
  ["Cook Islands", "CK"],
  ["The Netherlands", "NL"],
  ["Cote d'Ivoire", "CI"],
  ["Atlantis", undefined],
  ["", undefined],
])("the country %j is %s", ([typed, code]) => {
  expect(readCountry(typed!)).toBe(code);
});

test("a contact is tidied, and keeps its macrons and leading zeros", () => {
  const typed = {
    ...customerDetails,
    name: " Ta\u0304ne\n Wha\u0304rangi ",
    email: "Tāne <Tane@Kōwhai.NZ>",
    address: { ...customerDetails.address, line2: " " },
  };
  expect(contactInput.parse(typed)).toEqual({
    name: "Tāne Whārangi",
    email: "Tane@xn--kwhai-g9a.nz",
    phone: { countryCode: "64", areaCode: "9", localNumber: "5550100" },
    address: { line1: "1 Example Road", city: "Whangārei", postcode: "0110", country: "NZ" },
  });
});

test.for([
  [{ name: "a\0b" }, "name"],
  [{ email: "tane@example" }, "email"],
  [{ phone: "555" }, "phone"],
  [{ address: { ...customerDetails.address, postcode: "110" } }, "address.postcode"],
  [{ address: { ...customerDetails.address, country: "Atlantis" } }, "address.country"],
] as const)("%j is refused at %s", ([details, field]) => {
  const { error } = contactInput.safeParse({ ...customerDetails, ...details });
  expect(error?.issues.map(({ path }) => path.join("."))).toEqual([field]);
});
