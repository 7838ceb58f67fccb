import { isDeepStrictEqual } from "node:util";
import type * as srs from "@/lib/registry/protocols/srs";
import { adminOf, technicalOf } from "@/sandbox/engine/contacts/shown-contacts";
import type { DetailsChange } from "@/sandbox/engine/domains/change-details";
import { escapedName, unicodeName, zoneOf } from "@/sandbox/engine/domains/names";
import type { Domain, DomainOutcome } from "@/sandbox/engine/model";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { readContact, writeContact } from "./contacts";
import { writeAudit, writeDate } from "./dates";

export function readDetails(action: srs.Action<"DomainCreate" | "DomainUpdate">): DetailsChange {
  const { RegistrantContact, AdminContact, TechnicalContact, NameServers, DNSSEC } = action;
  return {
    registrantRef: action.RegistrantRef,
    delegate: action.Delegate,
    registrant: RegistrantContact && readContact(RegistrantContact),
    admin: AdminContact && readContact(AdminContact),
    technical: TechnicalContact && readContact(TechnicalContact),
    nameServers:
      NameServers &&
      (NameServers.Server ?? []).map((server) => ({ host: server.FQDN, ipv4: server.IP4Addr, ipv6: server.IP6Addr })),
    dsRecords:
      DNSSEC &&
      (DNSSEC.DS ?? []).map((ds) => ({
        keyTag: ds.KeyTag,
        algorithm: ds.Algorithm,
        digestType: ds.DigestType,
        digest: ds.Digest,
      })),
  };
}

/** A name under a mirrored second level is shown with the mirror's macron. */
export function writeName(tx: Transaction, name: string): srs.Domain {
  const zone = zoneOf(tx, name);
  const mirror = zone.mirrors.find(({ of }) => name.endsWith(`.${of}`));
  const unicode = unicodeName(mirror ? name.slice(0, -mirror.of.length) + mirror.ending : name);
  if (unicode === name) return { DomainName: name };
  return {
    DomainName: name,
    DomainNameUnicode: unicode,
    DomainNameUnicodeHex: escapedName(unicode),
    DomainNameLanguage: zone.language,
  };
}

type Writers = { [Field in keyof srs.Domain]?: (domain: Domain, tx: Transaction) => srs.Domain[Field] };

const writers = {
  Status: (domain) => (domain.cancelledAt ? "PendingRelease" : "Active"),
  Delegate: (domain) => domain.delegate,
  Term: (domain) => domain.termMonths,
  RegistrarId: (domain) => String(domain.registrarId),
  RegistrarName: (domain, tx) => registrarOf(tx, domain.registrarId).name,
  RegistrantRef: (domain) => domain.registrantRef ?? undefined,
  NameServers: ({ nameServers }) =>
    nameServers.length === 0
      ? undefined
      : { Server: nameServers.map(({ host, ipv4, ipv6 }) => ({ FQDN: host, IP4Addr: ipv4, IP6Addr: ipv6 })) },
  DNSSEC: ({ dsRecords }) =>
    dsRecords.length === 0
      ? undefined
      : {
          DS: dsRecords.map((ds) => ({
            KeyTag: ds.keyTag,
            Algorithm: ds.algorithm,
            DigestType: ds.digestType,
            Digest: ds.digest,
          })),
        },
  RegistrantContact: (domain) => writeContact(domain.registrant),
  AdminContact: (domain) => writeContact(adminOf(domain)),
  TechnicalContact: (domain, tx) => writeContact(technicalOf(tx, domain)),
  BilledUntil: (domain) => writeDate(domain.expiresAt),
  RegisteredDate: (domain) => writeDate(domain.registeredAt),
  CancelledDate: (domain) => writeDate(domain.cancelledAt),
  LockedDate: (domain) => writeDate(domain.lockedAt),
  DefaultContacts: (domain) => ({ AdminContact: !domain.admin, TechnicalContact: !domain.technical }),
} satisfies Writers;

export type DomainField = keyof typeof writers;
export const domainFields = Object.keys(writers) as DomainField[];
const fullResult = domainFields.filter((field) => field !== "RegistrarName" && field !== "DefaultContacts");

export function writeDomain(tx: Transaction, domain: Domain, fields: readonly DomainField[]): srs.Domain {
  const values = fields.map((field) => [field, writers[field](domain, tx)] as const);
  return { ...writeName(tx, domain.name), ...Object.fromEntries(values) };
}

/** What a write answers: every field, or only those that changed. */
export function writeOutcome(tx: Transaction, outcome: DomainOutcome, full = true): srs.Domain {
  const { domain, before, code } = outcome;
  const AuditDetails = writeAudit(domain);
  if (outcome.released) return { ...writeName(tx, domain.name), Status: "Available", AuditDetails };
  const hasChanged = (field: DomainField): boolean =>
    !before || !isDeepStrictEqual(writers[field](before, tx), writers[field](domain, tx));
  return { ...writeDomain(tx, domain, full ? fullResult : fullResult.filter(hasChanged)), UDAI: code, AuditDetails };
}
