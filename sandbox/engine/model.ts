export type Protocol = "srs" | "epp" | "core";

export const contactFields = [
  "name",
  "email",
  "line1",
  "line2",
  "city",
  "province",
  "postcode",
  "country",
  "phoneCountry",
  "phoneArea",
  "phoneNumber",
  "faxCountry",
  "faxArea",
  "faxNumber",
] as const;

export type ContactField = (typeof contactFields)[number];

/** With a handle's id, the rest is a copy of that handle's details. */
export type Contact = Partial<Record<ContactField, string>> & { handleId?: string; privacy?: boolean };

/** An absent field keeps its value, and an empty one clears it. */
export type ContactChange = Contact;

export const contactRoles = ["registrant", "admin", "technical"] as const;

export interface NameServer {
  host: string;
  ipv4?: string;
  ipv6?: string;
}

export interface DsRecord {
  keyTag: number;
  algorithm: number;
  digestType: number;
  digest: string;
}

/** Who made a change, under which of their own ids, and why. */
export interface Audit {
  registrarId: number;
  actionId: string;
  text?: string;
}

export interface Version {
  audit: Audit;
  validFrom: Date;
  validTo: Date | null;
}

/** A request to move a domain, in a zone with objects. Its times are ISO text, since it is stored as JSON. */
export interface Transfer {
  state: "pending" | "approved" | "rejected" | "cancelled" | "approved-by-registry" | "cancelled-by-registry";
  gainerId: number;
  loserId: number;
  requestedAt: string;
  /** When it ended or, while it waits, when the registry will approve it. */
  actedAt: string;
  months: number;
  expiresAt?: string;
}

export const serverStatuses = [
  "serverHold",
  "serverTransferProhibited",
  "serverUpdateProhibited",
  "serverDeleteProhibited",
  "serverRenewProhibited",
] as const;
export type ServerStatus = (typeof serverStatuses)[number];

export interface Domain extends Version {
  name: string;
  registrarId: number;
  /** One registrar's unbroken hold on one registration. History and grace periods end with it. */
  tenure: string;
  registrantRef: string | null;
  /** The length of the next automatic renewal. Zero cancels the domain at its expiry. */
  termMonths: number;
  delegate: boolean;
  registrant: Contact;
  /** Null follows the registrant. */
  admin: Contact | null;
  /** Null follows the registrar's default. */
  technical: Contact | null;
  nameServers: NameServer[];
  dsRecords: DsRecord[];
  registeredAt: Date;
  expiresAt: Date;
  cancelledAt: Date | null;
  lockedAt: Date | null;
  codeHash: string;
  codeExpiresAt: Date;
  /** Only in a zone whose contacts and hosts are objects, where a contact is its `handleId` alone. So is all below. */
  origin: { serial: number; creatorId: number } | null;
  billing: Contact | null;
  /** Those that its registrar has set. */
  statuses: string[];
  /** Those that the registry has set, each with its reason, which may be blank. */
  serverStatuses: Partial<Record<ServerStatus, string>>;
  privacy: boolean;
  /** The latest. */
  transfer: Transfer | null;
  transferredAt: Date | null;
  /** While a restore waits for its report, the last moment for that. */
  reportDueAt: Date | null;
}

export interface DomainOutcome {
  domain: Domain;
  before?: Domain;
  /** Only when newly made: the registry keeps nothing but its hash. */
  code?: string;
  released?: boolean;
}

export interface Handle extends Version {
  registrarId: number;
  id: string;
  contact: Contact;
  createdAt: Date;
}

export interface RegistrarDetails {
  name: string;
  accountRef: string;
  url?: string;
  publicContact: Contact;
  registryContact: Contact;
  defaultTechnical: Contact;
  publicKeys: string[];
  allowedSecondLevels: string[];
  roles: string[];
  passwordHash?: string;
  /** Absent for the SRS. An account works under one protocol, and the others never see it. */
  protocol?: Protocol;
  /** What its protocol calls it, where that is not its id. */
  clientId?: string;
}

export interface Registrar extends RegistrarDetails, Version {
  id: number;
}

/** The registrar that a command is for, and the audit entry of whoever sent it. */
export interface Actor {
  registrar: Registrar;
  audit: Audit;
}

export interface Charge {
  registrarId: number;
  domainName: string;
  registrantRef: string | null;
  kind: "create" | "renew" | "credit" | "debit";
  months: number;
  cents: number;
  periodStart: Date;
  periodEnd: Date;
  chargedAt: Date;
  /** The end of its grace period. */
  confirmsAt: Date;
  invoiceId: string | null;
  invoicedAt: Date | null;
}
