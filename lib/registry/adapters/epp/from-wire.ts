import ipaddr from "ipaddr.js";
import { parsePhoneNumberFromString } from "libphonenumber-js/min";
import { splitPhone } from "@/lib/registry/contacts/phone";
import {
  type ChangeStamp,
  type ClientLock,
  clientLocks,
  type Contact,
  type ContactRole,
  type DomainRecord,
  type DsRecord,
  type Grace,
  type HandleRecord,
  type PendingAction,
  pendingActions,
  type Phone,
  type RegistryBan,
  registryBans,
  type Transfer,
} from "@/lib/registry/model";
import * as epp from "@/lib/registry/protocols/epp";
import { daysLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** A domain's info, with its extensions. */
export interface DomainInfo extends epp.Domain {
  extensions: epp.ResponseExtensions;
}

export const lockStatuses: Record<ClientLock, epp.DomainStatus> = {
  transfer: "clientTransferProhibited",
  update: "clientUpdateProhibited",
  delete: "clientDeleteProhibited",
  renew: "clientRenewProhibited",
};

export const banStatuses: Record<RegistryBan, epp.DomainStatus> = {
  hold: "serverHold",
  transfer: "serverTransferProhibited",
  update: "serverUpdateProhibited",
  delete: "serverDeleteProhibited",
  renew: "serverRenewProhibited",
};

const pendingStatuses: Record<PendingAction, epp.DomainStatus> = {
  create: "pendingCreate",
  update: "pendingUpdate",
  renew: "pendingRenew",
};

const MAX_REASON = 500;

const graceKinds: Partial<Record<string, Grace["kind"]>> = {
  addPeriod: "registration",
  renewPeriod: "renewal",
  autoRenewPeriod: "autoRenewal",
  transferPeriod: "transfer",
  redemptionPeriod: "redemption",
  pendingRestore: "pendingRestore",
  pendingDelete: "pendingRelease",
};

export function readName(name: string): string {
  return name.toLowerCase().replace(/\.$/, "");
}

/** EPP's times are UTC, even from a server that leaves out the Z. */
export function readInstant(text: string | undefined): Date | undefined {
  const instant = text && new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return instant && !Number.isNaN(instant.getTime()) ? instant : undefined;
}

export function hasStatus({ statuses }: epp.Domain, ...wanted: epp.DomainStatus[]): boolean {
  return statuses.some(({ status }) => wanted.includes(status));
}

export function hasGrace({ extensions }: DomainInfo, wanted: epp.GraceStatus): boolean {
  return extensions.grace?.statuses.some(({ status }) => status === wanted) ?? false;
}

/** Split as a typed number is, so that a handle reads back as it was written. */
function readPhone(number: string | undefined, extension: string | undefined): Phone | undefined {
  if (!number) return undefined;
  const suffix = extension ? ` x${extension}` : "";
  const parsed = parsePhoneNumberFromString(number.replace(".", "") + suffix, { extract: false });
  if (parsed?.isValid()) return splitPhone(parsed);
  const [, countryCode = "", rest = number] = /^\+(\d+)\.(.*)$/.exec(number) ?? [];
  return { countryCode, areaCode: "", localNumber: rest + suffix };
}

function readStamp(
  object: Pick<epp.Domain, "createdAt" | "updatedAt" | "transferredAt" | "updatedBy">,
): ChangeStamp | undefined {
  const times = [object.createdAt, object.updatedAt, object.transferredAt].flatMap(
    (text) => readInstant(text)?.getTime() ?? [],
  );
  return times.length > 0 ? { at: new Date(Math.max(...times)), registrarId: object.updatedBy } : undefined;
}

export function readHandle(wire: epp.Contact): HandleRecord {
  const postal = wire.postalInfo.find(({ form }) => form === "local") ?? wire.postalInfo[0];
  const [line1 = "", ...more] = postal?.address?.street.filter(Boolean) ?? [];
  const contact: Contact = {
    name: postal?.name ?? "",
    organisation: postal?.organisation || undefined,
    email: wire.email ?? "",
    phone: readPhone(wire.phone, wire.phoneExtension),
    fax: readPhone(wire.fax, wire.faxExtension),
    address: postal?.address && {
      line1,
      line2: more.join(", ") || undefined,
      city: postal.address.city,
      region: postal.address.region || undefined,
      postcode: postal.address.postcode || undefined,
      country: postal.address.country.toUpperCase(),
    },
    privacy: false,
  };
  return { handleId: wire.id, contact, changed: readStamp(wire) };
}

export function readAddresses(addresses: epp.IpAddress[]): string[] {
  const all = addresses.map(({ address }) =>
    ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).toRFC5952String() : address,
  );
  return [...all.filter((address) => !address.includes(":")), ...all.filter((address) => address.includes(":"))];
}

export function readDsRecords({ extensions }: DomainInfo): DsRecord[] {
  return (extensions.dnssec?.dsRecords ?? []).map(({ keyTag, algorithm, digestType, digest }) => ({
    keyTag,
    algorithm,
    digestType,
    digest: digest.toUpperCase(),
  }));
}

export function contactIdsOf({ registrant, contacts }: epp.Domain): Partial<Record<ContactRole, string>> {
  const idOf = (wanted: string): string | undefined => contacts.find(({ role }) => role === wanted)?.id;
  return { registrant, admin: idOf("admin"), technical: idOf("tech") };
}

function readGraces({ extensions: { grace, graceEnd } }: DomainInfo): Grace[] {
  const kinds = (grace?.statuses ?? []).flatMap(({ status }) => graceKinds[status] ?? []);
  // Fury gives one date, and does not say whose it is.
  const endsAt = kinds.length === 1 ? readInstant(graceEnd?.endsAt)?.toISOString() : undefined;
  return kinds.map((kind) => ({ kind, endsAt }));
}

function readBanReasons({ statuses }: DomainInfo): string[] {
  const ofBans = statuses.filter(({ status }) => Object.values(banStatuses).includes(status));
  return [...new Set(ofBans.flatMap(({ reason }) => reason?.trim().slice(0, MAX_REASON) || []))];
}

type DomainState = Omit<DomainRecord, "contacts" | "nameServers" | "registeredAt" | "expiresAt"> &
  Partial<Pick<DomainRecord, "registeredAt" | "expiresAt">>;

/** All that the domain's own info says. Its contacts and hosts are other objects. */
export function readState(info: DomainInfo, policy: ZonePolicy | undefined): DomainState {
  const changed = readStamp(info);
  const graces = readGraces(info);
  const isCancelled = hasStatus(info, "pendingDelete");
  const restorableUntil = readInstant(graces.find(({ kind }) => kind === "redemption")?.endsAt);
  // EPP dates neither a delete nor a lock, but nothing else changes a domain after one.
  const cancelledAt = restorableUntil && policy ? daysLater(policy, restorableUntil, -policy.restoreDays) : changed?.at;
  return {
    name: readName(info.name),
    status: isCancelled ? "cancelled" : "active",
    registeredAt: readInstant(info.createdAt),
    expiresAt: readInstant(info.expiresAt),
    cancelledAt: isCancelled ? cancelledAt : undefined,
    lockedAt: !isCancelled && hasStatus(info, "serverUpdateProhibited") ? changed?.at : undefined,
    delegated: !hasStatus(info, "clientHold"),
    dsRecords: readDsRecords(info),
    privacy: policy?.privacy === "domain" ? (epp.privacyOf(info.extensions.fury?.properties) ?? false) : undefined,
    clientLocks: clientLocks.filter((lock) => hasStatus(info, lockStatuses[lock])),
    registryBans: registryBans.filter((ban) => hasStatus(info, banStatuses[ban])),
    banReasons: readBanReasons(info),
    pendingActions: pendingActions.filter((action) => hasStatus(info, pendingStatuses[action])),
    graces,
    transferWaiting: hasStatus(info, "pendingTransfer"),
    changed,
  };
}

const transferStates: Partial<Record<string, Transfer["state"]>> = {
  pending: "waiting",
  clientApproved: "approved",
  serverApproved: "approved",
  clientRejected: "rejected",
  serverCancelled: "rejected",
  clientCancelled: "withdrawn",
};

export function readTransfer(wire: epp.ResponseData<"domain:transfer">, registrarId: string): Transfer | undefined {
  const state = transferStates[wire.status];
  const requestedAt = readInstant(wire.requestedAt)?.toISOString();
  if (!state || !requestedAt) return undefined;
  const isOurRequest = wire.requestedBy === registrarId;
  return {
    name: readName(wire.name),
    state,
    direction: isOurRequest ? "in" : "out",
    otherRegistrar: isOurRequest ? wire.actionBy : wire.requestedBy,
    requestedAt,
    decidedAt: readInstant(wire.actionAt)?.toISOString() ?? requestedAt,
    expiresAt: readInstant(wire.expiresAt)?.toISOString(),
  };
}
