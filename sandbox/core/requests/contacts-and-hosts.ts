import { isIPv4 } from "node:net";
import { contactKeys, hostKeys, readFlag, writeFlag } from "@/lib/registry/protocols/core";
import { handlersFor, requireObject } from "@/sandbox/core/objects";
import { badValue } from "@/sandbox/core/refusal";
import { isCountry, isEmail } from "@/sandbox/engine/contacts/check-contact";
import { checkHostName } from "@/sandbox/engine/domains/check-delegation";

export const contacts = handlersFor("contact", contactKeys, (_tx, fields) => {
  const individual = readFlag(fields.individual?.[0]);
  if (individual === undefined) throw badValue("individual", "must be yes or no");
  if (individual && !fields.lname) throw badValue("lname", "is needed for an individual");
  if (!individual && !fields.organization) throw badValue("organization", "is needed unless this is an individual");
  if (!isEmail(fields.email?.[0] ?? "")) throw badValue("email", "must be an email address");
  const country = fields.country?.map((code) => code.toUpperCase());
  if (country && !country.every(isCountry)) throw badValue("country", "must be a two-letter code of ISO 3166");
  const stray = ["phone", "fax"].find((key) => fields[key]?.some((number) => !/^\+\d[\d .x()-]+$/.test(number)));
  if (stray) throw badValue(stray, "must begin with + and its international code");
  return { ...fields, individual: [writeFlag(individual)], ...(country && { country }) };
});

export const hosts = handlersFor("host", hostKeys, async (tx, fields) => {
  if (fields["ip-address"]?.every(isIPv4) === false) throw badValue("ip-address", "must be an IPv4 address");
  const contact = fields.contact && [(await requireObject(tx, "contact", fields.contact[0])).handle];
  return { ...fields, "domain-name": [checkHostName(fields["domain-name"]?.[0] ?? "")], ...(contact && { contact }) };
});
