import { isIPv4 } from "node:net";
import { inNewZealand } from "@/lib/platform/calendar";
import { adminOf, publicPart, technicalOf } from "@/sandbox/engine/contacts/shown-contacts";
import { loadSharedServers } from "@/sandbox/engine/domains/shared-servers";
import type { Contact, Domain, NameServer } from "@/sandbox/engine/model";
import { loadObject, type Phone } from "@/sandbox/engine/objects/store";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import type { Scope } from "@/sandbox/engine/scope";

/** A field with no value is left out. */
export type Field = [name: string, value: string | undefined];

const countries = new Intl.DisplayNames("en", { type: "region" });

export const whoisDate = (date: Date | null): string | undefined =>
  date ? inNewZealand(date).toString({ timeZoneName: "never", smallestUnit: "second" }) : undefined;

/** The public details, in groups. */
export async function describeDomain(tx: Scope, domain: Domain): Promise<Field[][]> {
  const yesOrNo = (value: boolean): string => (value ? "yes" : "no");
  const [registrant, admin, technical] = await contactsOf(tx, domain);
  const servers = (await loadSharedServers(tx, domain.name)).get(domain.name) ?? [];
  for (const server of domain.nameServers) servers.push(await withAddresses(tx, domain, server));
  return [
    [
      ["domain_dateregistered", whoisDate(domain.registeredAt)],
      ["domain_datebilleduntil", whoisDate(domain.expiresAt)],
      ["domain_datelastmodified", whoisDate(domain.validFrom)],
      ["domain_datecancelled", whoisDate(domain.cancelledAt)],
      ["domain_datelocked", whoisDate(domain.lockedAt)],
      ["domain_delegaterequested", yesOrNo(domain.delegate)],
      ["domain_signed", yesOrNo(domain.dsRecords.length > 0)],
    ],
    contactFields("registrar", registrarOf(tx, domain.registrarId).publicContact),
    contactFields("registrant_contact", registrant),
    contactFields("admin_contact", admin),
    contactFields("technical_contact", technical),
    servers.flatMap(({ host, ipv4, ipv6 }, index): Field[] => [
      [numbered("ns_name", index), host],
      [numbered("ns_ip4", index), ipv4],
      [numbered("ns_ip6", index), ipv6],
    ]),
    domain.dsRecords.map((ds, index): Field => [
      numbered("ds_rdata", index),
      `${ds.keyTag} ${ds.algorithm} ${ds.digestType} ${ds.digest}`,
    ]),
  ];
}

const numbered = (name: string, index: number): string => `${name}_${String(index + 1).padStart(2, "0")}`;

function contactFields(prefix: string, given: Contact = {}): Field[] {
  const contact = publicPart(given);
  const number = (...parts: (string | undefined)[]): string | undefined =>
    parts[0] && `+${parts.filter(Boolean).join(" ")}`;
  const fields = {
    name: contact.name,
    address1: contact.line1,
    address2: contact.line2,
    city: contact.city,
    province: contact.province,
    postalcode: contact.postcode,
    country: contact.country && `${contact.country} (${countries.of(contact.country)?.toUpperCase()})`,
    phone: number(contact.phoneCountry, contact.phoneArea, contact.phoneNumber),
    fax: number(contact.faxCountry, contact.faxArea, contact.faxNumber),
    email: contact.email,
  };
  return Object.entries(fields).map(([name, value]) => [`${prefix}_${name}`, value]);
}

/** Where contacts are objects, privacy belongs to the domain, and covers them all. */
async function contactsOf(tx: Scope, domain: Domain): Promise<(Contact | undefined)[]> {
  if (!domain.origin) return [domain.registrant, adminOf(domain), technicalOf(tx, domain)];
  const contacts: (Contact | undefined)[] = [];
  for (const link of [domain.registrant, domain.admin, domain.technical]) {
    const card = link?.handleId ? (await loadObject(tx, "contact", link.handleId))?.details : undefined;
    const postal = card?.postal.find(({ form }) => form === "loc") ?? card?.postal[0];
    if (!card || !postal) {
      contacts.push(undefined);
      continue;
    }
    const { streets, ...place } = postal.address;
    const [[phoneCountry, phoneNumber], [faxCountry, faxNumber]] = [partsOf(card.phone), partsOf(card.fax)];
    contacts.push({
      ...{ name: postal.organisation ?? postal.name, email: card.email, privacy: domain.privacy },
      ...{ line1: streets[0], line2: streets.slice(1).join(", "), ...place },
      ...{ phoneCountry, phoneNumber, faxCountry, faxNumber },
    });
  }
  return contacts;
}

const partsOf = (phone: Phone | undefined): string[] => phone?.number.slice(1).split(".") ?? [];

/** The format has room for one address of each kind. */
async function withAddresses(tx: Scope, domain: Domain, server: NameServer): Promise<NameServer> {
  if (!domain.origin) return server;
  const addresses = (await loadObject(tx, "host", server.host))?.details.addresses ?? [];
  return { host: server.host, ipv4: addresses.find(isIPv4), ipv6: addresses.find((address) => !isIPv4(address)) };
}
