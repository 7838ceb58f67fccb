import ipaddr from "ipaddr.js";
import {
  type ChangeStamp,
  clientLocks,
  type Contact,
  type DomainContact,
  type DomainContacts,
  type DomainRecord,
  type DsRecord,
  type HandleRecord,
  type NameServer,
  type Phone,
  type Whois,
} from "@/lib/registry/model";
import * as srs from "@/lib/registry/protocols/srs";

function readDate(timestamp: srs.Timestamp | undefined): Date | undefined {
  return timestamp && srs.fromTimestamp(timestamp);
}

export function readName(name: string): string {
  return name.trim().toLowerCase();
}

function readPhone(phone: srs.Phone | undefined): Phone | undefined {
  if (!phone?.LocalNumber) return undefined;
  return { countryCode: phone.CountryCode ?? "", areaCode: phone.AreaCode ?? "", localNumber: phone.LocalNumber };
}

export function readContact(contact: srs.Contact): Contact {
  const postal = contact.PostalAddress;
  return {
    name: contact.Name ?? "",
    email: contact.Email ?? "",
    phone: readPhone(contact.Phone),
    fax: readPhone(contact.Fax),
    address: postal && {
      line1: postal.Address1 ?? "",
      line2: postal.Address2 || undefined,
      city: postal.City ?? "",
      region: postal.Province || undefined,
      postcode: postal.PostalCode || undefined,
      country: postal.CountryCode?.toUpperCase() ?? "",
    },
    privacy: contact.Privacy ?? false,
  };
}

function readContacts(domain: srs.Domain): DomainContacts {
  const read = (contact: srs.Contact | undefined, isDefault?: boolean): DomainContact | undefined =>
    contact && { ...readContact(contact), handleId: contact.HandleId || undefined, isDefault: isDefault || undefined };
  const contacts = {
    registrant: read(domain.RegistrantContact),
    admin: read(domain.AdminContact, domain.DefaultContacts?.AdminContact),
    technical: read(domain.TechnicalContact, domain.DefaultContacts?.TechnicalContact),
  };
  return Object.fromEntries(Object.entries(contacts).filter(([, contact]) => contact));
}

// Old records pad each part of an IPv4 address with zeros, which a parser would take for octal.
function readNameServers(domain: srs.Domain): NameServer[] {
  return (domain.NameServers?.Server ?? []).map(({ FQDN, IP4Addr, IP6Addr }) => ({
    host: readName(FQDN).replace(/\.$/, ""),
    addresses: [
      IP4Addr?.replace(/\b0+(?=\d)/g, ""),
      IP6Addr && ipaddr.IPv6.isValid(IP6Addr) ? ipaddr.IPv6.parse(IP6Addr).toRFC5952String() : IP6Addr,
    ].filter((address): address is string => Boolean(address)),
  }));
}

function readDsRecords(domain: srs.Domain): DsRecord[] {
  return (domain.DNSSEC?.DS ?? []).map((ds) => ({
    keyTag: ds.KeyTag,
    algorithm: ds.Algorithm,
    digestType: ds.DigestType,
    digest: ds.Digest.replace(/\s/g, "").toUpperCase(),
  }));
}

function readStamp(details: srs.AuditDetails | undefined): ChangeStamp | undefined {
  const at = readDate(details?.AuditTime?.From);
  if (!details || !at) return undefined;
  const note = details.AuditText?.trim() || undefined;
  const automatic = note === "RenewDomains" || details.ActionId?.startsWith("RenewDomains-") || undefined;
  return { at, registrarId: details.RegistrarId, actionId: details.ActionId, note, automatic };
}

export function readStatus({ Status }: srs.Domain): "active" | "cancelled" | undefined {
  return Status === "Active" ? "active" : Status === "PendingRelease" ? "cancelled" : undefined;
}

/** Undefined when the name is free, or the registry gave only part of the record. */
export function readDomain(domain: srs.Domain): DomainRecord | undefined {
  const status = readStatus(domain);
  const registeredAt = readDate(domain.RegisteredDate);
  const expiresAt = readDate(domain.BilledUntil);
  if (!status || !registeredAt || !expiresAt) return undefined;
  return {
    name: readName(domain.DomainName),
    status,
    registeredAt,
    expiresAt,
    // Real records keep the date of a cancellation that has been undone.
    cancelledAt: status === "cancelled" ? readDate(domain.CancelledDate) : undefined,
    lockedAt: readDate(domain.LockedDate),
    registryBans: domain.LockedDate && [...clientLocks],
    delegated: domain.Delegate ?? true,
    renewalTermMonths: domain.Term,
    registrantRef: domain.RegistrantRef || undefined,
    contacts: readContacts(domain),
    nameServers: readNameServers(domain),
    dsRecords: readDsRecords(domain),
    changed: readStamp(domain.AuditDetails),
  };
}

/** Whois does not say that a contact is private. It shows in the street and phone, which every contact must have. */
function readPublicContacts(domain: srs.Domain): DomainContacts {
  const contacts = readContacts(domain);
  for (const contact of Object.values(contacts)) contact.privacy ||= !contact.phone && !contact.address?.line1;
  return contacts;
}

export function readWhois(domain: srs.Domain): Whois | undefined {
  const status = readStatus(domain);
  if (!status) return undefined;
  return {
    name: readName(domain.DomainName),
    status,
    registeredAt: readDate(domain.RegisteredDate),
    expiresAt: readDate(domain.BilledUntil),
    cancelledAt: status === "cancelled" ? readDate(domain.CancelledDate) : undefined,
    lockedAt: readDate(domain.LockedDate),
    registryBans: domain.LockedDate && [...clientLocks],
    delegated: domain.Delegate ?? true,
    registrar: domain.RegistrarPublicContact && readContact(domain.RegistrarPublicContact),
    contacts: readPublicContacts(domain),
    nameServers: readNameServers(domain),
    dsRecords: readDsRecords(domain),
  };
}

export function readHandle(handle: srs.Handle): HandleRecord {
  return { handleId: handle.HandleId ?? "", contact: readContact(handle), changed: readStamp(handle.AuditDetails) };
}
