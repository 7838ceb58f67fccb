// A contact object holds more than we show. Only what was changed is laid over it, so the rest stays as it is.
import { isDeepStrictEqual } from "node:util";
import { readHandle } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import type { Contact, Phone } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";

type PostalInfo = epp.Draft<epp.PostalInfo>;
type Form = PostalInfo["form"];
type Reach = Pick<epp.Contact, "email" | "phone" | "phoneExtension" | "fax" | "faxExtension">;

export interface Card extends Reach {
  postalInfo: PostalInfo[];
}

export interface Revision {
  card: Card;
  /** What the 7-bit form could not take, and so still has as it was. */
  stale?: "names" | "address";
}

/** A postal form, flat, so that each part can change alone. */
interface Parts {
  name: string;
  organisation?: string;
  line1?: string;
  moreLines: string[];
  city?: string;
  region?: string;
  postcode?: string;
  country?: string;
}

const isAscii = (value: unknown): boolean => /^[ -~]*$/.test(JSON.stringify(value));

function partsHeld({ name, organisation, address }: Partial<epp.PostalInfo> = {}): Parts {
  const [line1, ...moreLines] = address?.street.filter(Boolean) ?? [];
  return {
    name: name ?? "",
    organisation: organisation || undefined,
    line1,
    moreLines,
    city: address?.city,
    region: address?.region || undefined,
    postcode: address?.postcode || undefined,
    country: address?.country.toUpperCase(),
  };
}

/** We show a second and a third line as one. They stay two while either is as it was. */
function splitLines(line2: string | undefined, [second, third]: string[]): string[] {
  if (!line2) return [];
  if (third && line2.endsWith(`, ${third}`)) return [line2.slice(0, -third.length - 2), third];
  if (second && third && line2.startsWith(`${second}, `)) return [second, line2.slice(second.length + 2)];
  return [line2];
}

function partsWanted({ name, organisation, address }: Contact, shown: Parts): Parts {
  if (!address) {
    throw new Refusal({ id: "NEEDS_ADDRESS", message: "This registry needs an address for every contact." });
  }
  const { line1, line2, city, region, postcode, country } = address;
  return {
    name,
    organisation: (organisation ?? shown.organisation) || undefined,
    line1: line1 || undefined,
    moreLines: splitLines(line2, shown.moreLines),
    ...{ city, region, postcode, country },
  };
}

function toPostalInfo(form: Form, parts: Parts): PostalInfo {
  const { name, organisation, line1, moreLines, city = "", region, postcode, country = "" } = parts;
  const street = line1 ? [line1, ...moreLines] : moreLines;
  return { form, name, organisation, address: { street, city, region, postcode, country } };
}

function toPhone(phone: Phone | undefined): [number?: string, extension?: string] {
  if (!phone) return [];
  const [local = "", extension] = phone.localNumber.split(/\s*x/);
  return [`+${phone.countryCode}.${(phone.areaCode + local).replace(/\D/g, "")}`, extension];
}

/** Compared as they would be sent, so that a number's layout is no difference. */
function toReach(wanted: Contact, held?: epp.Contact): Reach {
  const shown = held && readHandle(held).contact;
  const number = (field: "phone" | "fax"): [number?: string, extension?: string] =>
    held && isDeepStrictEqual(toPhone(shown?.[field]), toPhone(wanted[field]))
      ? [held[field] || undefined, held[`${field}Extension`]]
      : toPhone(wanted[field]);
  const [[phone, phoneExtension], [fax, faxExtension]] = [number("phone"), number("fax")];
  return { email: wanted.email, phone, phoneExtension, fax, faxExtension };
}

export function newCard(wanted: Contact, form: Form): Card {
  return { postalInfo: [toPostalInfo(form, partsWanted(wanted, partsHeld()))], ...toReach(wanted) };
}

function shownForm({ postalInfo }: epp.Contact): epp.PostalInfo | undefined {
  return postalInfo.find(({ form }) => form === "local") ?? postalInfo[0];
}

function changedParts(held: epp.Contact, wanted: Contact): [string, unknown][] {
  const shown = partsHeld(shownForm(held));
  return Object.entries(partsWanted(wanted, shown)).filter(
    ([part, value]) => !isDeepStrictEqual(value, shown[part as keyof Parts]),
  );
}

export function isAsAsked(held: epp.Contact, wanted: Contact): boolean {
  const isReached = isDeepStrictEqual(toReach(wanted, held), toReach(readHandle(held).contact, held));
  return isReached && changedParts(held, wanted).length === 0;
}

/** The whole of `held`, with each part that `wanted` changes changed in every form that can take it. */
export function reviseCard(held: epp.Contact, wanted: Contact): Revision {
  const changes = changedParts(held, wanted);
  const [names, address] = [true, false].map((isName) =>
    Object.fromEntries(changes.filter(([part]) => ["name", "organisation"].includes(part) === isName)),
  );
  const revise = (postal: epp.PostalInfo | undefined, form: Form): PostalInfo => {
    // Half of a new address would be nobody's.
    const taken = [names, address].filter((change) => form === "local" || isAscii(change));
    return toPostalInfo(form, Object.assign(partsHeld(postal), ...taken) as Parts);
  };
  const postalInfo = held.postalInfo.map((postal) => revise(postal, postal.form));
  const has = (wantedForm: Form): boolean => postalInfo.some(({ form }) => form === wantedForm);
  const unfit = !isAscii(names) ? "names" : !isAscii(address) ? "address" : undefined;
  if (!has("local") && (unfit || !has("international"))) postalInfo.push(revise(shownForm(held), "local"));
  return { card: { postalInfo, ...toReach(wanted, held) }, stale: has("international") ? unfit : undefined };
}
