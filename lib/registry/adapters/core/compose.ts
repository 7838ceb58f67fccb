// Each of our writes as one CORE request.
import { Refusal } from "@/lib/registry/adapters/faults";
import type { NameServer } from "@/lib/registry/model";
import { type Fields, type RequestType, writeDate, writeFlag } from "@/lib/registry/protocols/core";
import type { ContactAssignment, ContactAssignments, DomainChanges, Write } from "@/lib/registry/writes";
import { changedFields, newFields } from "./contact-fields";
import type { Objects } from "./objects";

export interface Composing {
  objects: Objects;
  /** It makes the host if need be. */
  hostFor(server: NameServer): Promise<string>;
}

function notOffered(what: string): Refusal {
  return new Refusal({ id: "NOT_OFFERED", message: `A CORE registry has no ${what}.` });
}

function idOf(assignment: ContactAssignment | undefined): string | undefined {
  if (assignment === undefined || assignment === "default") return undefined;
  if ("handleId" in assignment) return assignment.handleId;
  throw notOffered("contact without a handle");
}

/** The owner fills each role that nobody is named for. The zone contact, which we never ask for, follows it. */
async function changeContacts({ objects }: Composing, name: string, contacts: ContactAssignments): Promise<Fields> {
  const present = await objects.domain(name);
  const [owner, origin] = [idOf(contacts.registrant), present?.get("owner-contact-origin")];
  const handleOf = (assignment?: ContactAssignment): string | undefined =>
    assignment && (idOf(assignment) ?? owner ?? origin);
  return {
    "owner-contact": owner,
    "approved-owner-change": owner && writeFlag(true),
    "admin-contact": handleOf(contacts.admin),
    "tech-contact": handleOf(contacts.technical),
    "zone-contact": present?.get("zone-contact") === origin ? owner : undefined,
  };
}

async function delegation(composing: Composing, changes: DomainChanges): Promise<Fields> {
  const { nameServers, dsRecords = [], clientLocks = [], privacy, delegated } = changes;
  if (dsRecords.length > 0) throw notOffered("DNSSEC");
  if (clientLocks.length > 0) throw notOffered("locks");
  if (privacy) throw notOffered("privacy option");
  const hosts: string[] = [];
  for (const server of nameServers ?? []) hosts.push(await composing.hostFor(server));
  return {
    "ns-host": nameServers && (hosts.length > 0 ? hosts : ""),
    "domain-state": delegated === undefined ? undefined : delegated ? "production" : "reserved",
  };
}

export async function compose(composing: Composing, write: Write): Promise<[RequestType, Fields]> {
  const domain = "name" in write && { "domain-name": write.name };
  switch (write.type) {
    case "createDomain": {
      const owner = idOf(write.contacts.registrant);
      const [admin = owner, tech = owner] = [idOf(write.contacts.admin), idOf(write.contacts.technical)];
      const contacts = { "owner-contact": owner, "admin-contact": admin, "tech-contact": tech, "zone-contact": owner };
      const { nameServers, dsRecords, privacy } = write;
      const hosts = await delegation(composing, { nameServers, dsRecords, privacy, delegated: true });
      return ["create domain", { ...domain, period: String(write.termMonths / 12), ...contacts, ...hosts }];
    }
    case "updateDomain": {
      const { contacts } = write.changes;
      const handles = contacts && (await changeContacts(composing, write.name, contacts));
      return ["modify domain", { ...domain, ...handles, ...(await delegation(composing, write.changes)) }];
    }
    case "renewDomain": {
      const from = writeDate(new Date(write.currentExpiry));
      return ["renew domain", { ...domain, period: String(write.termMonths / 12), "expiration-date": from }];
    }
    // Only an expired domain is ever cancelled and still there.
    case "restoreDomain":
      return ["renew domain", { ...domain, period: "1" }];
    case "cancelDomain":
      return ["delete domain", { ...domain }];
    case "transferDomain":
      return ["transfer domain", { ...domain, action: "request" }];
    case "answerTransfer":
      if (write.answer === "withdraw") return ["transfer domain", { ...domain, action: "cancel" }];
      return ["complete transfer", { ...domain, "transfer-approved": writeFlag(write.answer === "approve") }];
    case "createHandle":
      return ["create contact", await newFields(composing.objects, write.contact, write.basedOn)];
    case "updateHandle": {
      const held = await composing.objects.shared("contact", write.handleId);
      return ["modify contact", { handle: write.handleId, ...changedFields(held, write.contact) }];
    }
    case "deleteHandle":
      return ["delete contact", { handle: write.handleId }];
    case "issueTransferCode":
      throw notOffered("transfer codes");
    case "createHost":
    case "updateHost":
    case "deleteHost":
      throw notOffered("list of a domain's hosts");
    case "updateRegistrar":
      throw notOffered("account details to change");
  }
}
