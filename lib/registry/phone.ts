import type { PhoneNumber } from "libphonenumber-js/min";
import type { Phone } from "./model";

/** The international layout's first group is the area code, where the number has more than one. */
export function splitPhone(number: PhoneNumber): Phone {
  const [, ...groups] = number.formatInternational({ formatExtension: (digits) => digits }).split(" ");
  const areaCode = groups.length > 1 ? (groups.shift() ?? "") : "";
  const localNumber = groups.join("") + (number.ext ? ` x${number.ext}` : "");
  return { countryCode: number.countryCallingCode, areaCode, localNumber };
}
