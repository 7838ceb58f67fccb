// What a registry holds, in words that no protocol owns. Domain names are in their xn-- form.

export interface Phone {
  /** Digits, without the plus. */
  countryCode: string;
  areaCode: string;
  localNumber: string;
}

export interface Address {
  line1: string;
  line2?: string;
  city: string;
  region?: string;
  postcode?: string;
  /** ISO 3166-1, in capitals. */
  country: string;
}

export interface Contact {
  name: string;
  /** Beside the name, where the registry keeps both. Either may be the legal holder. */
  organisation?: string;
  email: string;
  /** A registry leaves the phone and the address out of a private contact's Whois. */
  phone?: Phone;
  fax?: Phone;
  address?: Address;
  privacy: boolean;
}

export const contactRoles = ["registrant", "admin", "technical"] as const;
export type ContactRole = (typeof contactRoles)[number];

export interface DomainContact extends Contact {
  /** Absent when the details are held inline, on the domain itself. */
  handleId?: string;
  /** Nobody was named, so the registry stands in the registrant (admin) or the registrar (technical). */
  isDefault?: boolean;
}

export type DomainContacts = Partial<Record<ContactRole, DomainContact>>;

export interface NameServer {
  host: string;
  /** Glue, IPv4 first, each in its shortest spelling. */
  addresses: string[];
}

export interface DsRecord {
  keyTag: number;
  algorithm: number;
  digestType: number;
  /** Hexadecimal, in capitals. */
  digest: string;
}

/** The registry's own note of a change. */
export interface ChangeStamp {
  at: Date;
  registrarId?: string;
  actionId?: string;
  note?: string;
  /** It was the registry's renewal at expiry. */
  automatic?: boolean;
}

/** What a registrar can forbid for its own domain. */
export const clientLocks = ["transfer", "update", "delete", "renew"] as const;
export type ClientLock = (typeof clientLocks)[number];

/** What the registry has forbidden for a domain, which only it can lift. A `hold` keeps the name out of the DNS. */
export const registryBans = ["hold", ...clientLocks] as const;
export type RegistryBan = (typeof registryBans)[number];

/** What the registry has accepted for a domain, from whichever tool, and has not yet carried out. */
export const pendingActions = ["create", "update", "renew"] as const;
export type PendingAction = (typeof pendingActions)[number];

/** A period that a domain is in. From `pendingRelease` there is no way back. */
export interface Grace {
  kind: "registration" | "renewal" | "autoRenewal" | "transfer" | "redemption" | "pendingRestore" | "pendingRelease";
  /** ISO text, if the registry says. */
  endsAt?: string;
}

/** A transfer in a zone where the losing registrar has time to answer. */
export interface Transfer {
  name: string;
  state: "waiting" | "approved" | "rejected" | "withdrawn";
  /** "in" when we asked for it. */
  direction: "in" | "out";
  otherRegistrar: string;
  /** ISO text, since it is stored as JSON. */
  requestedAt: string;
  /** When it was decided or, while it waits, when the registry will decide it. */
  decidedAt: string;
  /** The expiry that it leads to. */
  expiresAt?: string;
}

/** What the registry charges us for one write, without tax. */
export interface Fee {
  cents: number;
  currency: string;
  /** It is not the zone's usual price, so the write must carry it. */
  premium: boolean;
}

/** One of our domains, as the registry gives it. */
export interface DomainRecord {
  name: string;
  status: "active" | "cancelled";
  registeredAt: Date;
  expiresAt: Date;
  cancelledAt?: Date;
  lockedAt?: Date;
  delegated: boolean;
  /** The length of the registry's next automatic renewal. 0 cancels at expiry. */
  renewalTermMonths?: number;
  registrantRef?: string;
  contacts: DomainContacts;
  nameServers: NameServer[];
  /** The hosts under it, whether or not it uses them. Absent where the registry keeps no such list. */
  hosts?: NameServer[];
  dsRecords: DsRecord[];
  /** Only where privacy belongs to the domain. Its contacts' own `privacy` is then false. */
  privacy?: boolean;
  /** In the order of `clientLocks`. */
  clientLocks?: ClientLock[];
  /** In the order of `registryBans`. */
  registryBans?: RegistryBan[];
  /** The registry's own words on its bans, if it gives any. */
  banReasons?: string[];
  pendingActions?: PendingAction[];
  /** Absent where the registry does not say. */
  graces?: Grace[];
  /** Another registrar has asked for it, and waits for our answer. */
  transferWaiting?: boolean;
  changed?: ChangeStamp;
}

export interface HandleRecord {
  handleId: string;
  contact: Contact;
  changed?: ChangeStamp;
}

/** What anyone may know of a registered name. */
export interface Whois {
  name: string;
  status: "active" | "cancelled";
  registeredAt?: Date;
  expiresAt?: Date;
  cancelledAt?: Date;
  lockedAt?: Date;
  delegated: boolean;
  registryBans?: RegistryBan[];
  /** Its registrar forbids a transfer, or one is waiting already. */
  transferBar?: "locked" | "waiting";
  registrar?: Contact;
  contacts: DomainContacts;
  nameServers: NameServer[];
  dsRecords: DsRecord[];
}

export type NameStatus =
  /** `fee` is for the zone's shortest term, where the registry quotes one. */
  | { name: string; status: "available"; fee?: Fee }
  | { name: string; status: "active" | "cancelled" }
  | { name: string; status: "barred"; reason: string };

/** Why a write was refused or is still open. It never holds a transfer code. */
export interface Fault {
  /** The registry's id for it, or one of ours. */
  id: string;
  message: string;
  advice?: string;
  registryWords?: string;
  /** What a refused write has left changed, in words that its holder may read. */
  leftChanged?: string;
  /** The registry itself calls it critical, so the admins are told. */
  severe?: boolean;
  /** Set when a use case would act on the cause, whatever the protocol calls it. */
  cause?: "wrongCode" | "missingHandle" | "notOurs" | "nameTaken" | "feeChanged";
}

export const notOurs: Fault = {
  id: "NOT_OURS",
  cause: "notOurs",
  message: "The registry does not show this domain as ours.",
  advice: "It may have been transferred away or released.",
};
