// What the API promises to answer. Fields may be added, but none may change its meaning or go.
import { z } from "zod";
import {
  AtExpiry,
  ChargeKind,
  DomainStatus,
  MessageKind,
  OperationState,
  WaitingTransferState,
} from "@/lib/platform/database";
import { clientLocks, contactRoles, pendingActions, registryBans } from "@/lib/registry/model";

const instant = z.iso.datetime();
const name = z.string().describe("The xn-- form.");
const id = z.guid();
const decidedAt = instant.describe("When it was decided or, while it waits, when the registry will decide it.");
const locks = z.array(z.enum(clientLocks));

const Operation = z.object({
  id,
  state: z.enum(OperationState).describe("Only `done` and `refused` are final."),
  error: z
    .object({ code: z.string(), message: z.string(), advice: z.string().optional(), registry: z.string().optional() })
    .optional()
    .describe("Why it was refused, or is still open."),
  warnings: z
    .array(z.string())
    .optional()
    .describe("Doubts that did not stop it, such as glue that cannot work or a rule that Rehita has only inferred."),
  kind: z.string(),
  summary: z.string(),
  name: name.nullable(),
  handleId: z.string().nullable(),
  expiresAt: instant.nullable().describe("The expiry that the registry gave in its answer."),
  refundCents: z.int().optional().describe("On a cancellation that is `done`: what was credited, with GST."),
  transfer: z
    .object({ state: z.enum(WaitingTransferState), decidedAt })
    .optional()
    .describe("On a transfer in that is `done`. The domain is ours only once this is `approved`."),
  udaiWaiting: z.boolean().describe("It brought back a UDAI that has not been shown."),
  udai: z.string().optional().describe("In one answer only."),
  askedBy: z.string(),
  createdAt: instant,
  settledAt: instant.nullable(),
});

const Address = z.object({
  line1: z.string(),
  line2: z.string().optional(),
  city: z.string(),
  region: z.string().optional(),
  postcode: z.string().optional(),
  country: z.string().describe("ISO 3166-1, in two letters."),
});

const organisation = z.string().optional().describe("Beside the name, if there is one.");

const Contact = z.object({
  name: z.string(),
  organisation,
  email: z.string(),
  phone: z.string().optional(),
  fax: z.string().optional(),
  address: Address.optional(),
});

const DomainContact = z.object({
  ...Contact.shape,
  privacy: z.boolean(),
  handleId: z.string().nullable(),
  isDefault: z.boolean().describe("Nobody was named, so the registry stands somebody in."),
});

const Domain = z.object({
  name,
  unicodeName: z.string(),
  status: z.enum(DomainStatus),
  expiresAt: instant,
  customerId: id.nullable(),
  registeredAt: instant,
  cancelledAt: instant.nullable(),
  lockedAt: instant.nullable().describe("When the registry locked it against edits."),
  atExpiry: z.enum(AtExpiry),
  renewalTermMonths: z.int(),
  delegated: z
    .boolean()
    .describe(
      "False if we keep it out of the DNS, or the registry has it on hold. A cancelled name is out either way.",
    ),
  delegationWanted: z.boolean().describe("Our own setting, which an update's `delegated` changes."),
  registryBans: z
    .array(z.enum(registryBans))
    .describe("What the registry has forbidden, which only it can lift. `hold` keeps the name out of the DNS."),
  registryBanNotes: z
    .array(z.string())
    .describe("In plain words: what the bans stop, and any reason that the registry gave."),
  pendingActions: z.array(z.enum(pendingActions)).describe("What the registry has accepted, and not yet carried out."),
  privacy: z.boolean().nullable().describe("Null where privacy belongs to each contact."),
  clientLocks: locks,
  transferWaiting: z.boolean().describe("Another registrar has asked for it, and waits for our answer."),
  nameServers: z.array(z.object({ host: z.string(), addresses: z.array(z.string()) })),
  dsRecords: z.array(z.object({ keyTag: z.int(), algorithm: z.int(), digestType: z.int(), digest: z.string() })),
  contacts: z.object({ registrant: DomainContact, admin: DomainContact, technical: DomainContact }).partial(),
  observedAt: instant.describe("When the registry last gave all this."),
  caution: z
    .string()
    .optional()
    .describe("Only in the answer to a choice to cancel at expiry: what else it will stop."),
});

const Host = z.object({
  host: name,
  unicodeName: z.string(),
  addresses: z.array(z.string()),
  warnings: z.array(z.string()).describe("A sentence for each address that the internet cannot reach."),
  usedBy: z
    .object({
      count: z.int(),
      atLeast: z.boolean().describe("Counting stopped at `count`."),
      names: z.array(name).describe("A few of them, with its own domain first."),
    })
    .describe("Our domains that have it as a name server. No registry says which of other registrars' do."),
});

const Customer = z.object({
  id,
  reference: z.string(),
  name: z.string(),
  organisation,
  email: z.string(),
  phone: z.string(),
  address: Address,
});

const Handle = z.object({ handleId: z.string(), customerId: id.nullable(), contact: Contact, privacy: z.boolean() });

const Message = z.object({
  id: z.int(),
  at: instant,
  kind: z.enum(MessageKind).exclude(["own"]),
  title: z.string(),
  names: z.array(name),
  needsPerson: z.boolean(),
  handledAt: instant.nullable(),
  handledBy: z.string().nullable(),
});

const amounts = { netCents: z.int(), gstCents: z.int(), totalCents: z.int().describe("With GST.") };
const Price = z.object(amounts);

const Charge = z.object({
  id,
  kind: z.enum(ChargeKind),
  description: z.string(),
  name: name.nullable(),
  customerId: id.nullable(),
  operationId: id.nullable(),
  refundsId: id.nullable().describe("For a credit, the charge that it refunds."),
  invoiceNumber: z.string().nullable(),
  termMonths: z.int(),
  periodStart: instant,
  periodEnd: instant,
  ...amounts,
  chargedAt: instant,
});

const NameCheck = z.object({
  name: name.describe("The xn-- form, or what was asked if that is no name at all."),
  available: z.boolean(),
  reason: z.string().optional().describe("Why it is not available."),
  unicodeName: z.string(),
  status: z
    .enum(["available", "moderated", "ordered", "ours", "taken", "cancelled", "barred", "invalid"])
    .describe(
      "A `moderated` name is not registered, but only a registrar that its moderator has approved can have it.",
    ),
  caution: z.string().optional(),
  suggestion: z.string().optional(),
  price: Price.optional().describe("The list price of a year."),
  premium: z.literal(true).optional().describe("It has a fee of its own, which its quote gives as `premiumCents`."),
  operationId: z
    .string()
    .optional()
    .describe("For one that is `ordered`, our registration of it, which is still open."),
});

const premiumCents = z.int().optional().describe("The registry's fee for a premium name. Send it back to agree to it.");

const WaitingTransfer = z.object({
  name,
  direction: z.enum(["in", "out"]),
  otherRegistrar: z.string(),
  requestedAt: instant,
  decidedAt,
  operationId: id.nullable().describe("The operation that asked for it, if we did."),
});

const Zone = z.object({
  zone: z.string(),
  endings: z.array(z.string()).describe("Where anyone may register."),
  moderatedEndings: z.array(z.string()).describe("Where only an approved registrar may."),
  termsMonths: z.array(z.int()).describe("The terms to offer."),
  contactOrganisations: z.boolean().describe("A contact can have an `organisation` beside its `name`."),
  contactRoles: z.array(z.enum(contactRoles)),
  nameServers: z.object({ min: z.int(), max: z.int() }).describe("A domain may also have none."),
  maxDsRecords: z.int(),
  privacy: z.enum(["contact", "domain", "none"]),
  clientLocks: locks,
  askAboutBans: z.string().describe("Who can explain or lift one of a domain's `registryBans`."),
  inferredRules: z.array(z.string()).describe("Rules that only warn, such as `ds.algorithms`. The registry decides."),
  premiumNames: z.boolean(),
  manageHosts: z.boolean().describe("Hosts can be added, changed and deleted. Otherwise glue is set in `nameServers`."),
  restoreDays: z.int(),
  transfers: z.object({
    codeLabel: z.string().nullable().describe("What the zone calls a UDAI. Null where a transfer needs none."),
    waitDays: z.int().describe("0 when a domain moves at once."),
    addsMonths: z.int().describe("The time that a transfer adds, and charges for."),
  }),
});

const paging = { total: z.int(), next: z.string().nullable().describe("Pass as `after` for the next page.") };

export const answers = {
  Operation,
  Address,
  Contact,
  DomainContact,
  Domain,
  Host,
  Hosts: z.object({ results: z.array(Host) }),
  Customer,
  Handle,
  Message,
  MessageDetail: z.object({
    ...Message.shape,
    explanation: z.array(z.string()),
    text: z.string().describe("As the registry sent it, with any UDAI hidden."),
  }),
  Price,
  Charge,
  NameCheck,
  Availability: z.object({ results: z.array(NameCheck) }),
  Quote: z.object({
    name,
    currentExpiry: instant.optional(),
    terms: z.array(z.object({ termMonths: z.int(), price: Price, expiresAt: instant, premiumCents })),
  }),
  Cost: z.object({
    name,
    termMonths: z.int().describe("The time that is added. 0 when it is free."),
    price: Price,
    premiumCents,
  }),
  CancellationQuote: z.object({
    name,
    freesName: z.boolean().describe("Anyone may register it at once, and it cannot be restored."),
    refundCents: z.int().describe("With GST."),
    refundedChargeIds: z.array(id),
    expiresAt: instant.describe("The expiry that it is left with."),
    expiryIsCertain: z.boolean().describe("False when a renewal of unknown length is undone."),
    undoUntil: instant.nullable(),
    undoCents: z.int().optional().describe("What restoring it would cost today, with GST, if it is not free."),
    hostUsers: z
      .array(z.object({ host: z.string(), count: z.int(), names: z.array(name).describe("The first ten.") }))
      .describe("Our other domains that use its hosts, which stop working."),
  }),
  Zone,
  Zones: z.object({ results: z.array(Zone) }),
  WaitingTransfer,
  WaitingTransferPage: z.object({ results: z.array(WaitingTransfer), ...paging }),
  OperationPage: z.object({ results: z.array(Operation), ...paging }),
  DomainPage: z.object({ results: z.array(Domain), ...paging }),
  CustomerPage: z.object({ results: z.array(Customer), ...paging }),
  HandlePage: z.object({ results: z.array(Handle), ...paging }),
  MessagePage: z.object({ results: z.array(Message), ...paging }),
  ChargePage: z.object({ results: z.array(Charge), ...paging }),
  Problem: z.object({
    type: z.string().describe("Begins `urn:rehita:problem:`."),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    errors: z.array(z.object({ field: z.string().describe("A dotted path."), detail: z.string() })).optional(),
  }),
};

export type AnswerName = keyof typeof answers;
export type Answer<Name extends AnswerName> = z.output<(typeof answers)[Name]>;
