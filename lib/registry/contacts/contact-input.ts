import { toASCII } from "tr46";
import { z } from "zod";
import { optionalText, typedText } from "@/lib/platform/typed-text";
import type { Address, Phone } from "@/lib/registry/model";
import { countryName, readCountry } from "./countries";
import { readPhone } from "./phone";

export const emailInput = typedText("an email address", 254)
  .transform((typed) => {
    const address = typed.replace(/^.*<(.+)>$/, "$1").replace(/^mailto:/i, "");
    const at = address.lastIndexOf("@");
    const host = address.slice(at + 1);
    // Most hosts are their own ASCII form, and converting is the slowest step of an import's row.
    const plain = /^[a-z0-9.-]*$/.test(host) && !host.includes("xn--");
    return plain ? address : `${address.slice(0, at + 1)}${toASCII(host) ?? ""}`;
  })
  .refine(
    (address) => z.regexes.html5Email.test(address) && /@.+\./.test(address),
    "Enter an email address, such as name@example.nz.",
  );

const countryInput = typedText("a country", 100).transform((typed, context) => {
  const code = readCountry(typed);
  if (!code) context.addIssue(`"${typed}" is not a country that we know. Try its name in English, or its two letters.`);
  return code ?? typed;
});

const addressFields = {
  line1: typedText("a street address", 200),
  line2: optionalText(200),
  city: typedText("a town or city", 100),
  region: optionalText(100),
  postcode: optionalText(20),
  country: countryInput,
};

function hasSoundPostcode({ country, postcode }: { country: string; postcode?: string }): boolean {
  return country !== "NZ" || postcode === undefined || /^\d{4}$/.test(postcode);
}

const postcodeFault = {
  path: ["postcode"],
  message: "A New Zealand postcode has four digits. A spreadsheet may have dropped a leading zero.",
};

const addressInput = z.object(addressFields, "Enter an address.").refine(hasSoundPostcode, postcodeFault);

/** As another system holds it, perhaps with no street or town. */
export const partialAddressInput = z
  .object({ ...addressFields, line1: optionalText(200), city: optionalText(100) })
  .refine(hasSoundPostcode, postcodeFault);

/** A person or an organisation as a form gives them. Pass the whole object through `readPhones`. */
export const contactFields = {
  name: typedText("a name", 200),
  /** Left empty, it stays empty text, since an edit that leaves it out keeps the one that there is. */
  organisation: optionalText(255)
    .unwrap()
    .nullable()
    .transform((typed) => typed ?? "")
    .optional(),
  email: emailInput,
  phone: typedText("a phone number", 60),
  fax: optionalText(60),
  address: addressInput,
};

interface TypedPhones {
  phone: string;
  fax?: string;
  address: Address;
}

/** A phone number can be read only once the country is known. */
export function readPhones<Typed extends TypedPhones>(
  typed: Typed,
  context: z.RefinementCtx,
): Omit<Typed, "phone" | "fax"> & { phone: Phone; fax?: Phone } {
  const read = (field: "phone" | "fax", text: string): Phone => {
    const phone = readPhone(text, typed.address.country);
    const place = countryName(typed.address.country);
    const message = `This is not a number in ${place}. Give its area code, or begin with + for another country.`;
    if (!phone) context.addIssue({ code: "custom", path: [field], message });
    return phone ?? z.NEVER;
  };
  return { ...typed, phone: read("phone", typed.phone), fax: typed.fax ? read("fax", typed.fax) : undefined };
}

export const contactInput = z.object(contactFields).transform(readPhones);
