// The registry's records as JSON columns hold them. Each must go on reading what earlier releases stored, and keeps
// any field that it does not name, so that nothing is dropped when a value is stored again.
import { z } from "zod";
import type { Notice } from "./messages";
import {
  type Address,
  clientLocks,
  type Contact,
  contactRoles,
  type DomainContact,
  type DomainContacts,
  type DsRecord,
  type Fault,
  type Grace,
  type NameServer,
  type Phone,
} from "./model";
import { type RegistrarRecord, registrarRoles } from "./registrar";
import type { Progress, Write } from "./writes";

const record = z.looseObject;
const text = z.string();
const maybe = text.optional();
const flag = z.boolean().optional();
const count = z.number();

export const storedPhone: z.ZodType<Phone> = record({ countryCode: text, areaCode: text, localNumber: text });

export const storedAddress: z.ZodType<Address> = record({
  line1: text,
  line2: maybe,
  city: text,
  region: maybe,
  postcode: maybe,
  country: text,
});

const contact = record({
  name: text,
  organisation: maybe,
  email: text,
  privacy: z.boolean().default(false),
  phone: storedPhone.optional(),
  fax: storedPhone.optional(),
  address: storedAddress.optional(),
});
const domainContact = contact.extend({ handleId: maybe, isDefault: flag });
const role = z.enum(contactRoles);

export const storedContact: z.ZodType<Contact> = contact;
export const storedDomainContact: z.ZodType<DomainContact> = domainContact;
/** A contact as a form gave it, which says nothing of privacy. */
export const storedDetails = contact.omit({ privacy: true }).required({ phone: true, address: true });
export const storedContacts: z.ZodType<DomainContacts> = z.partialRecord(role, domainContact);
export const storedNameServers: z.ZodType<NameServer[]> = z.array(record({ host: text, addresses: z.array(text) }));

export const storedDsRecords: z.ZodType<DsRecord[]> = z.array(
  record({ keyTag: count, algorithm: count, digestType: count, digest: text }),
);

const graceKinds = ["registration", "renewal", "autoRenewal", "transfer", "redemption", "pendingRestore"] as const;

export const storedGraces: z.ZodType<Grace[] | null> = z
  .array(record({ kind: z.enum([...graceKinds, "pendingRelease"]), endsAt: maybe }))
  .nullable();

export const storedFault: z.ZodType<Fault> = record({
  id: text,
  message: text,
  advice: maybe,
  registryWords: maybe,
  leftChanged: maybe,
  severe: flag,
  cause: z.enum(["wrongCode", "missingHandle", "notOurs", "nameTaken", "feeChanged"]).optional(),
});

/** What every protocol's settings hold. Its adapter reads the rest. */
export const storedSettings = record({ registrarId: text });

/** Of an operation or a connection's check. */
export function faultOf({ fault }: { fault: unknown }): Fault | null {
  return fault ? storedFault.parse(fault) : null;
}

export const storedRegistrar: z.ZodType<RegistrarRecord> = record({
  registrarId: text,
  name: text,
  accountReference: maybe,
  url: maybe,
  balanceCents: count.optional(),
  contacts: z.record(z.enum(registrarRoles), domainContact).optional(),
});

const transfer = record({
  name: text,
  otherRegistrar: text,
  requestedAt: text,
  decidedAt: text,
  expiresAt: maybe,
  state: z.enum(["waiting", "approved", "rejected", "withdrawn"]),
  direction: z.enum(["in", "out"]),
});

export const storedNotice: z.ZodType<Notice> = record({
  action: maybe,
  registrarId: maybe,
  actionId: maybe,
  at: maybe,
  noEffect: flag,
  gainingRegistrar: maybe,
  words: maybe,
  receipt: maybe,
  handleIds: z.array(text),
  decision: record({ actionId: text, approved: z.boolean() }).optional(),
  domains: z.array(
    record({
      name: text,
      expiresAt: maybe,
      lockedAt: maybe,
      cancelledAt: maybe,
      hasCode: flag,
      event: z.enum(["transferredAway", "autoRenewed", "cancelledAtExpiry", "released", "updated", "transfer"]),
      transfer: transfer.optional(),
      status: z.enum(["active", "cancelled"]).optional(),
    }),
  ),
});

const write = record({ note: maybe, fee: record({ cents: count, currency: text, premium: z.boolean() }).optional() });
const named = write.extend({ name: text });
const parts = record({
  contacts: z.partialRecord(
    role,
    z.union([record({ handleId: text }), record({ inline: contact }), z.literal("default")]),
  ),
  nameServers: storedNameServers,
  dsRecords: storedDsRecords,
  registrantRef: text,
  privacy: flag,
});
const changes = parts.extend({ delegated: flag, clientLocks: z.array(z.enum(clientLocks)), renewalTermMonths: count });

export const storedWrite: z.ZodType<Write> = z.discriminatedUnion("type", [
  named.extend({ type: z.literal("createDomain"), termMonths: count, ...parts.shape }),
  named.extend({ type: z.literal("renewDomain"), termMonths: count, currentExpiry: text }),
  named.extend({ type: z.literal("transferDomain"), registrantRef: maybe }),
  named.extend({ type: z.literal("answerTransfer"), answer: z.enum(["approve", "reject", "withdraw"]) }),
  named.extend({ type: z.literal("updateDomain"), changes: changes.partial() }),
  named.extend({ type: z.literal(["cancelDomain", "restoreDomain", "issueTransferCode"]) }),
  named.extend({ type: z.literal(["createHost", "updateHost"]), host: text, addresses: z.array(text) }),
  named.extend({ type: z.literal("deleteHost"), host: text }),
  write.extend({
    type: z.literal(["createHandle", "updateHandle", "deleteHandle"]),
    handleId: text,
    contact,
    basedOn: z.union([record({ handleId: text }), record({ domain: text, role })]).optional(),
  }),
  write.extend({
    type: z.literal("updateRegistrar"),
    changes: record({ url: maybe, contacts: z.partialRecord(z.enum(registrarRoles), contact).optional() }),
  }),
]);

export const storedProgress: z.ZodType<Progress | null> = record({
  hostsBefore: z.record(text, z.array(text).nullable()).optional(),
  unlocked: flag,
  restoreAsked: flag,
  accepted: record({ step: text, kind: text, id: text, shown: flag }).optional(),
  decision: record({ approved: z.boolean(), words: maybe }).nullish(),
}).nullable();

/** What is kept of a write's result. */
export const storedResult = record({
  at: maybe,
  expiresAt: maybe,
  waitsUntil: maybe,
  refundCents: count.optional(),
}).nullable();
