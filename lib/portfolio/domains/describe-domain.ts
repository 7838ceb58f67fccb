import { z } from "zod";
import type { Change } from "@/lib/platform/change";
import { holderName } from "@/lib/registry/contacts/holder";
import { formatPhone } from "@/lib/registry/contacts/phone";
import {
  type ClientLock,
  clientLocks,
  type ContactRole,
  type DomainContact,
  type DomainRecord,
  type DsRecord,
  type NameServer,
} from "@/lib/registry/model";

/** The parts of a domain that staff edit, each with its label. */
export const editableFields = {
  registrant: "Registrant",
  admin: "Admin contact",
  technical: "Technical contact",
  nameServers: "Name servers",
  dsRecords: "DS records",
  delegated: "Delegation",
  privacy: "Privacy",
  clientLocks: "Locks",
} as const;

export type EditableField = keyof typeof editableFields;

/** Each part in words. Two domains agree on a part exactly when its words do. */
export type DomainWords = Record<EditableField, string>;

export const editableField = z.enum(Object.keys(editableFields) as EditableField[]);
export const storedWords = z.partialRecord(editableField, z.string());

const NONE = "None";

export function describeNameServers(servers: NameServer[]): string {
  const lines = servers.map(({ host, addresses }) => (addresses.length ? `${host} (${addresses.join(", ")})` : host));
  return lines.sort().join("\n") || NONE;
}

export function describeDsRecords(records: DsRecord[]): string {
  const lines = records.map((ds) => `${ds.keyTag} ${ds.algorithm} ${ds.digestType} ${ds.digest}`);
  return lines.sort().join("\n") || NONE;
}

export function describeDelegation(delegated: boolean): string {
  return delegated ? "In the DNS" : "Kept out of the DNS";
}

export function describePrivacy(privacy: boolean | null | undefined): string {
  return privacy ? "On" : "Off";
}

/** Whether the holder's address and phone number are withheld, wherever the zone keeps that setting. */
export function isPrivate({ privacy, contacts }: Pick<DomainDetails, "privacy" | "contacts">): boolean {
  return privacy ?? contacts.registrant?.privacy ?? false;
}

export const lockNames: Record<ClientLock, string> = {
  transfer: "Transfer lock",
  update: "Edit lock",
  delete: "Cancellation lock",
  renew: "Renewal lock",
};

export function describeLocks(locks: ClientLock[] = []): string {
  return clientLocks.flatMap((lock) => (locks.includes(lock) ? lockNames[lock] : [])).join("\n") || NONE;
}

export function describeContact(role: ContactRole, contact: DomainContact | undefined): string {
  if (!contact || contact.isDefault) {
    return { registrant: NONE, admin: "The registrant", technical: "The registrar" }[role];
  }
  const name = holderName(contact);
  const { email, phone, fax, address: at, handleId, privacy } = contact;
  return [
    handleId ? `${name} (${handleId})` : name,
    email,
    phone && formatPhone(phone),
    fax && `Fax ${formatPhone(fax)}`,
    at && [at.line1, at.line2, at.city, at.region, at.postcode, at.country].filter(Boolean).join(", "),
    privacy && "Private",
  ]
    .filter(Boolean)
    .join("\n");
}

/** What a registry's record and our copy of it have in common. */
export interface DomainDetails extends Pick<
  DomainRecord,
  "contacts" | "nameServers" | "dsRecords" | "delegated" | "clientLocks"
> {
  privacy?: boolean | null;
}

export function describeDomain(domain: DomainDetails): DomainWords {
  const { registrant, technical } = domain.contacts;
  const registrantStandsIn = technical?.isDefault && technical.handleId && technical.handleId === registrant?.handleId;
  return {
    registrant: describeContact("registrant", domain.contacts.registrant),
    admin: describeContact("admin", domain.contacts.admin),
    technical: registrantStandsIn ? "The registrant" : describeContact("technical", technical),
    nameServers: describeNameServers(domain.nameServers),
    dsRecords: describeDsRecords(domain.dsRecords),
    delegated: describeDelegation(domain.delegated),
    privacy: describePrivacy(domain.privacy),
    clientLocks: describeLocks(domain.clientLocks),
  };
}

export function fieldsOf(words: Partial<DomainWords>): EditableField[] {
  return (Object.keys(editableFields) as EditableField[]).filter((field) => words[field] !== undefined);
}

/** The parts that both give, and on which they differ. */
export function changesBetween(before: Partial<DomainWords>, after: Partial<DomainWords>): Change[] {
  return fieldsOf(before).flatMap((field) =>
    after[field] === undefined || after[field] === before[field]
      ? []
      : [{ field: editableFields[field], before: before[field] ?? null, after: after[field] }],
  );
}

export function inOneLine(words: string | null): string {
  return (words ?? NONE).replaceAll("\n", ", ");
}
