import { getCountries } from "libphonenumber-js/min";
import { searchText } from "@/lib/platform/search-text";

const names = new Intl.DisplayNames("en-NZ", { type: "region" });

/** Places that have a dialling code of their own but no ISO 3166-1 code. */
const notIso = ["AC", "TA", "XK"];
const noDiallingCode = ["AQ", "BV", "GS", "HM", "PN", "TF", "UM"];
const codes = [...getCountries().filter((code) => !notIso.includes(code)), ...noDiallingCode];

const otherNames: Record<string, string[]> = {
  NZ: ["Aotearoa", "Aotearoa New Zealand", "Aotearoa NZ", "New Zealand Aotearoa", "NZL"],
  AU: ["AUS", "Aust", "Ahitereiria"],
  GB: ["UK", "GBR", "Great Britain", "Britain", "England", "Scotland", "Wales", "Northern Ireland"],
  US: ["USA", "United States of America", "America"],
  AE: ["UAE"],
  CA: ["CAN"],
  CZ: ["Czech Republic"],
  HK: ["Hong Kong"],
  KR: ["Korea", "Republic of Korea"],
  MO: ["Macau", "Macao"],
  NL: ["Holland"],
  PG: ["PNG"],
  TR: ["Turkey"],
  VN: ["Viet Nam"],
};

function plain(name: string): string {
  return searchText(name)
    .replace(/^the /, "")
    .replace(/\bsaint\b/, "st")
    .replaceAll("&", "and")
    .replace(/[^a-z]/g, "");
}

export function countryName(code: string): string {
  return /^[A-Z]{2}$/.test(code) ? (names.of(code) ?? code) : code;
}

export const countries = codes
  .map((code) => ({ code, name: countryName(code) }))
  .sort((a, b) => a.name.localeCompare(b.name, "en"));

const byName = new Map(
  countries.flatMap(({ code, name }) => [code, name, ...(otherNames[code] ?? [])].map((each) => [plain(each), code])),
);

/** The ISO code for a country as people write it: "nz", "New Zealand", "Aotearoa", "U.K.". */
export function readCountry(typed: string): string | undefined {
  return byName.get(plain(typed));
}
