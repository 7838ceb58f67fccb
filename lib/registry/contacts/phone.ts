import { isSupportedCountry, parsePhoneNumberFromString, type PhoneNumber } from "libphonenumber-js/min";
import type { Phone } from "@/lib/registry/model";

/** A number as people write it. One without a country code is taken to be in `country`. */
export function readPhone(typed: string, country: string): Phone | undefined {
  const defaultCountry = isSupportedCountry(country) ? country : undefined;
  const text = typed
    .replace(/^(tel|ph|phone|mob|mobile|fax)\b[.: ]*/i, "")
    .replace(/^\((\+\d+)\)/, "$1")
    .replace(/^00(?=[1-9])(?!11)/, "+");
  const number = parsePhoneNumberFromString(text, { defaultCountry, extract: false });
  return number?.isValid() ? splitPhone(number) : undefined;
}

/** Such as "+64 4 555 0100". What a registry holds may be any text, which is shown as it is. */
export function formatPhone({ countryCode, areaCode, localNumber }: Phone): string {
  const text = [countryCode && `+${countryCode}`, areaCode, localNumber].filter(Boolean).join(" ");
  const number = parsePhoneNumberFromString(text, { extract: false });
  return number?.isValid() ? number.formatInternational() : text;
}

/** The international layout's first group is the area code, where the number has more than one. */
export function splitPhone(number: PhoneNumber): Phone {
  const [, ...groups] = number.formatInternational({ formatExtension: (digits) => digits }).split(" ");
  const areaCode = groups.length > 1 ? (groups.shift() ?? "") : "";
  const localNumber = groups.join("") + (number.ext ? ` x${number.ext}` : "");
  return { countryCode: number.countryCallingCode, areaCode, localNumber };
}
