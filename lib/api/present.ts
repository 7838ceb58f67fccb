// Each field is named, so that nothing new in a row reaches a caller unasked.
import { describeCharge } from "@/lib/billing/describe-charge";
import type { ChargeRow } from "@/lib/billing/list-charges";
import type { Price } from "@/lib/billing/prices";
import { formatPhone } from "@/lib/customers/phone";
import type { CustomerSummary } from "@/lib/customers/search-customers";
import type { CachedDomain } from "@/lib/domains/get-domain";
import type { HandleSummary } from "@/lib/handles/search-handles";
import type { MessageRow } from "@/lib/messages/list-messages";
import type { OperationView } from "@/lib/operations/operation-view";
import type { Contact, DomainContact } from "@/lib/registry/model";
import type { Answer } from "./answers";

const iso = (instant: Date | null): string | null => instant?.toISOString() ?? null;

export function presentOperation(operation: OperationView): Answer<"Operation"> {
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
  };
}

function presentContact({ name, email, phone, fax, address }: Contact): Answer<"Contact"> {
  return { name, email, phone: phone && formatPhone(phone), fax: fax && formatPhone(fax), address };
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
    delegated: domain.delegated,
    nameServers: domain.nameServers,
    dsRecords: domain.dsRecords,
    contacts: { registrant: presentRole(registrant), admin: presentRole(admin), technical: presentRole(technical) },
    observedAt: domain.observedAt.toISOString(),
  };
}

export function presentCustomer({ id, reference, name, email, phone, address }: CustomerSummary): Answer<"Customer"> {
  return { id, reference, name, email, phone: formatPhone(phone), address };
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
