// Contacts and transfers, between CORE's keys and our own words.
import { DAY_MS } from "@/lib/platform/calendar";
import type { ChangeStamp, Contact, Phone, Transfer } from "@/lib/registry/model";
import { type Fields, type Payload, readDate, readFlag } from "@/lib/registry/protocols/core";
import { corePolicy } from "./core-policy";

function writePhone(phone: Phone | undefined): string {
  return phone ? [`+${phone.countryCode}`, phone.areaCode, phone.localNumber].filter(Boolean).join(" ") : "";
}

function readPhone(text = ""): Phone | undefined {
  const [, countryCode, areaCode = "", localNumber] = /^\+(\d{1,3})[ .-](?:(\d+)[ .-](?=\d))?(.+)$/.exec(text) ?? [];
  return countryCode && localNumber ? { countryCode, areaCode, localNumber } : undefined;
}

/** A name goes whole, with no guess at a surname. Alone it may be anybody's, so it goes as an organisation's. */
export const writeName = ({ name, organisation }: Pick<Contact, "name" | "organisation">): Fields => ({
  individual: organisation ? "yes" : "no",
  organization: organisation || name,
  title: "",
  fname: "",
  lname: organisation ? name : "",
});

/** What the contact lacks is sent empty, which clears it. */
export function writeDetails({ address, phone, fax, email }: Contact): Fields {
  const { line1 = "", line2, city = "", region = "", postcode = "", country = "" } = address ?? {};
  return {
    address: line2 ? [line1, line2] : line1,
    city,
    state: region,
    "postal-code": postcode,
    country,
    phone: writePhone(phone),
    fax: writePhone(fax),
    email,
  };
}

const fullName = (payload: Payload): string => [payload.get("fname"), payload.get("lname")].filter(Boolean).join(" ");

/** The name of a contact who is an individual. */
export function personIn(payload: Payload): string | undefined {
  return (readFlag(payload.get("individual")) && fullName(payload)) || undefined;
}

export function readContact(payload: Payload): Contact {
  const text = (key: string): string | undefined => payload.get(key) || undefined;
  const person = personIn(payload);
  const [line1, line2] = payload.all("address").filter(Boolean);
  const [city = "", country = ""] = [text("city"), text("country")?.toUpperCase()];
  return {
    name: person ?? text("organization") ?? fullName(payload),
    organisation: person && text("organization"),
    email: text("email") ?? "",
    phone: readPhone(text("phone")),
    fax: readPhone(text("fax")),
    address: line1 ? { line1, line2, city, region: text("state"), postcode: text("postal-code"), country } : undefined,
    privacy: false,
  };
}

export function readStamp(payload: Payload): ChangeStamp | undefined {
  const at = readDate(payload.get("last-modified"));
  return at && { at, registrarId: payload.get("last-modified-by") };
}

/** From a domain, from the reply to a step of a transfer, or from a notification. */
export function readTransfer(payload: Payload, registrarId: string): Transfer | undefined {
  const [name, gainer] = [payload.get("domain-name")?.toLowerCase(), payload.get("gaining-registrar")?.toUpperCase()];
  const decidedAt = readDate(payload.get("time-out-date"));
  if (!name || !gainer || !decidedAt) return undefined;
  const [performed, approved] = ["transfer-performed", "transfer-approved"].map((key) => readFlag(payload.get(key)));
  const state =
    performed === undefined ? "waiting" : performed ? "approved" : approved === false ? "rejected" : "withdrawn";
  const other = gainer === registrarId ? payload.get("managing-registrar-id")?.toUpperCase() : gainer;
  // A domain does not say when it was asked for.
  const waited = state === "waiting" ? corePolicy.transfers.waitDays * DAY_MS : 0;
  const told = payload.get("notification-type") ? readDate(payload.get("created")) : undefined;
  return {
    name,
    state,
    direction: gainer === registrarId ? "in" : "out",
    otherRegistrar: other && other !== registrarId ? other : "Its last registrar",
    requestedAt: (told ?? new Date(decidedAt.getTime() - waited)).toISOString(),
    decidedAt: decidedAt.toISOString(),
  };
}
