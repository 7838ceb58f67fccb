import { isNetwork } from "@/sandbox/engine/access-lists/entries";
import { whoisAccess } from "@/sandbox/engine/access-lists/whois-access";
import { adminOf, technicalOf } from "@/sandbox/engine/contacts/shown-contacts";
import { parseName } from "@/sandbox/engine/domains/names";
import { loadDomain } from "@/sandbox/engine/domains/store";
import { isValidCode } from "@/sandbox/engine/domains/transfer-codes";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import { SrsRefusal } from "@/sandbox/srs/errors";
import type { Handler } from "@/sandbox/srs/handler";
import { writePublicContact } from "@/sandbox/srs/wire/contacts";
import { writeAuditTime } from "@/sandbox/srs/wire/dates";
import { type DomainField, writeDomain, writeName } from "@/sandbox/srs/wire/domains";

const publicFields: DomainField[] = [
  "Status",
  "Delegate",
  "NameServers",
  "DNSSEC",
  "BilledUntil",
  "RegisteredDate",
  "CancelledDate",
  "LockedDate",
];

export const whois: Handler<"Whois"> = async (tx, { audit }, action) => {
  const { name, prohibited } = parseName(tx, action.DomainName);
  // SourceIP is free text, and only an address can be on a list.
  const address = action.SourceIP && isNetwork(action.SourceIP) ? action.SourceIP : undefined;
  if ((await whoisAccess(tx, { address, name, registrarId: audit.registrarId })) === "denied") {
    throw new SrsRefusal("PERMISSION_DENIED", "An access list denies this query", ["Whois"]);
  }
  const domain = await loadDomain(tx, name);
  if (!domain) return { Domain: [{ ...writeName(tx, name), Status: prohibited ? "Prohibited" : "Available" }] };
  if (action.FullResult === false) return { Domain: [writeDomain(tx, domain, ["Status"])] };
  const details = {
    ...writeDomain(tx, domain, publicFields),
    RegistrantContact: writePublicContact(domain.registrant),
    RegistrarPublicContact: writePublicContact(registrarOf(tx, domain.registrarId).publicContact),
    AdminContact: writePublicContact(adminOf(domain)),
    TechnicalContact: writePublicContact(technicalOf(tx, domain)),
    AuditDetails: { AuditTime: writeAuditTime(domain) },
  };
  return { Domain: [details] };
};

export const udaiValidQry: Handler<"UDAIValidQry"> = async (tx, _actor, action) => {
  const domain = await loadDomain(tx, parseName(tx, action.DomainName).name);
  return { UDAIValid: { Valid: domain !== undefined && isValidCode(tx, domain, action.UDAI) } };
};
