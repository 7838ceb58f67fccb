// Each field is named, so that nothing new in a row reaches a caller unasked.
import { describeCharge } from "@/lib/accounts/billing/describe-charge";
import type { ChargeRow } from "@/lib/accounts/billing/list-charges";
import type { Price } from "@/lib/accounts/billing/prices";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import type { WaitingTransfer } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import type { CachedDomain } from "@/lib/portfolio/domains/get-domain";
import { bansOf, explainBans, isDelegated, whomToAsk } from "@/lib/portfolio/domains/registry-bans";
import type { HandleSummary } from "@/lib/portfolio/handles/search-handles";
import type { MessageRow } from "@/lib/portfolio/messages/list-messages";
import { transferIn } from "@/lib/portfolio/transfers/transfer-domain";
import { formatPhone } from "@/lib/registry/contacts/phone";
import type { Contact, DomainContact } from "@/lib/registry/model";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { Answer } from "./answers";
import { readWarnings } from "./read-warnings";

const iso = (instant: Date | null): string | null => instant?.toISOString() ?? null;

type PresentOperation = (operation: OperationView) => Answer<"Operation">;

/** For these operations. A transfer that did not have to wait reads as approved, so a shop treats every zone alike. */
export async function operationPresenter({ db }: Platform, operations: OperationView[]): Promise<PresentOperation> {
  const ids = operations.filter(({ kind, state }) => kind === transferIn.name && state === "done").map(({ id }) => id);
  const waits = ids.length > 0 ? await db.waitingTransfer.findMany({ where: { operationId: { in: ids } } }) : [];
  const warnings = await readWarnings(db, operations);
  return (operation) => {
    if (!ids.includes(operation.id)) return { ...describeOperation(operation), warnings: warnings.get(operation.id) };
    const wait = waits.find(({ operationId }) => operationId === operation.id);
    const decidedAt = wait?.decidedAt.toISOString() ?? operation.settledAt ?? operation.createdAt;
    return { ...describeOperation(operation), transfer: { state: wait?.state ?? "approved", decidedAt } };
  };
}

export async function presentOperation(platform: Platform, operation: OperationView): Promise<Answer<"Operation">> {
  return (await operationPresenter(platform, [operation]))(operation);
}

function describeOperation(operation: OperationView): Answer<"Operation"> {
  const { id, state, fault, kind, summary, handleId, expiresAt, createdAt, settledAt } = operation;
  const error = fault && {
    code: fault.id,
    message: fault.message,
    advice: fault.advice,
    registry: fault.registryWords,
  };
  return {
    ...{ id, state, error: error ?? undefined, kind, summary, name: operation.domainName, handleId, expiresAt },
    ...{ udaiWaiting: operation.hasCodeToShow, askedBy: operation.actorName, createdAt, settledAt },
    refundCents: operation.refundCents ?? undefined,
  };
}

function presentContact({ name, organisation, email, phone, fax, address }: Contact): Answer<"Contact"> {
  return { name, organisation, email, phone: phone && formatPhone(phone), fax: fax && formatPhone(fax), address };
}

function presentRole(contact: DomainContact | undefined): Answer<"DomainContact"> | undefined {
  if (!contact) return undefined;
  const { privacy, handleId = null, isDefault = false } = contact;
  return { ...presentContact(contact), privacy, handleId, isDefault };
}

export function presentDomain(domain: CachedDomain): Answer<"Domain"> {
  const { registrant, admin, technical } = domain.contacts;
  return {
    name: domain.name,
    unicodeName: domain.unicodeName,
    status: domain.status,
    expiresAt: domain.expiresAt.toISOString(),
    customerId: domain.customerId,
    registeredAt: domain.registeredAt.toISOString(),
    cancelledAt: iso(domain.cancelledAt),
    lockedAt: iso(domain.lockedAt),
    atExpiry: domain.atExpiry,
    renewalTermMonths: domain.renewalTermMonths,
    delegated: isDelegated(domain),
    delegationWanted: domain.delegated,
    registryBans: bansOf(domain),
    registryBanNotes: [...explainBans(domain), ...domain.banReasons],
    pendingActions: domain.pendingActions,
    privacy: domain.privacy,
    clientLocks: domain.clientLocks,
    transferWaiting: domain.transferWaiting,
    nameServers: domain.nameServers,
    dsRecords: domain.dsRecords,
    contacts: { registrant: presentRole(registrant), admin: presentRole(admin), technical: presentRole(technical) },
    observedAt: domain.observedAt.toISOString(),
  };
}

export function presentWaitingTransfer(transfer: WaitingTransfer): Answer<"WaitingTransfer"> {
  const { name, operationId, otherRegistrar } = transfer;
  const [requestedAt, decidedAt] = [transfer.requestedAt.toISOString(), transfer.decidedAt.toISOString()];
  return { name, direction: operationId ? "in" : "out", otherRegistrar, requestedAt, decidedAt, operationId };
}

export function presentZone(policy: ZonePolicy): Answer<"Zone"> {
  const { transferCode } = policy;
  const { waitDays, addsMonths } = policy.transfers;
  return {
    zone: policy.zone,
    endings: policy.names.openEndings,
    moderatedEndings: policy.names.moderatedEndings,
    termsMonths: policy.terms.offeredMonths,
    contactOrganisations: !policy.contacts.oneName,
    contactRoles: policy.contacts.roles,
    nameServers: { min: policy.nameServers.min, max: policy.nameServers.max },
    maxDsRecords: policy.ds.max,
    privacy: policy.privacy,
    clientLocks: policy.clientLocks,
    askAboutBans: whomToAsk(policy),
    inferredRules: policy.inferred ?? [],
    premiumNames: policy.can.quoteFees,
    manageHosts: policy.can.manageHosts,
    restoreDays: policy.restoreDays,
    transfers: { codeLabel: hasCodes(transferCode) ? transferCode.label : null, waitDays, addsMonths },
  };
}

export function presentCustomer(customer: CustomerSummary): Answer<"Customer"> {
  const { id, reference, name, organisation, email, phone, address } = customer;
  return { id, reference, name, organisation, email, phone: formatPhone(phone), address };
}

export function presentHandle({ handleId, customerId, contact }: HandleSummary): Answer<"Handle"> {
  return { handleId, customerId, contact: presentContact(contact), privacy: contact.privacy };
}

export function presentMessage(message: MessageRow): Answer<"Message"> {
  const { id, title, domainNames: names, needsPerson, handledBy } = message;
  // The inbox leaves out the answers to our own writes.
  const kind = message.kind as Answer<"Message">["kind"];
  return {
    id,
    at: message.at.toISOString(),
    kind,
    title,
    names,
    needsPerson,
    handledAt: iso(message.handledAt),
    handledBy,
  };
}

export function presentPrice({ netCents, gstCents }: Pick<Price, "netCents" | "gstCents">): Answer<"Price"> {
  return { netCents, gstCents, totalCents: netCents + gstCents };
}

export function presentCharge(charge: ChargeRow): Answer<"Charge"> {
  return {
    id: charge.id,
    kind: charge.kind,
    description: describeCharge(charge),
    name: charge.domain?.name ?? null,
    customerId: charge.customerId,
    operationId: charge.operationId,
    refundsId: charge.refundsId,
    invoiceNumber: charge.invoiceLine?.invoice.number ?? null,
    termMonths: charge.termMonths,
    periodStart: charge.periodStart.toISOString(),
    periodEnd: charge.periodEnd.toISOString(),
    ...presentPrice(charge),
    chargedAt: charge.chargedAt.toISOString(),
  };
}
