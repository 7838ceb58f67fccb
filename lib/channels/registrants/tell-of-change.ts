import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import { renewal } from "@/lib/portfolio/domains/renew-domain";
import { HOST_NOT_MADE } from "@/lib/registry/hosts";
import type { Fault } from "@/lib/registry/model";
import type { Draft, Settling } from "@/lib/registry/operations/journal";
import { PARTLY_DONE } from "@/lib/registry/writes";

/** Begins the key of each operation that a registrant asks for. */
export const KEY_PREFIX = "registrant:";

export interface News {
  /** Such as "The name servers of kea.nz have changed". */
  headline: string;
  details: string[];
  /** Addresses that the change replaces. */
  alsoTell?: string[];
}

export function domainPath(name: string): string {
  return `/my/domains/${encodeURIComponent(name)}`;
}

/** A fault's own words are for staff, and may name them, a handle or another registrar. */
export function explainRefusal({ id, cause, leftChanged }: Fault): string {
  if (id === "EXPIRY_MOVED") return "It had just been renewed already, so you have not been charged again.";
  if (id === "CHANGED_MEANWHILE")
    return "Somebody else had just changed it. Look at it now, and try again if you need to.";
  if (id === PARTLY_DONE) return `Only part of it was accepted. ${leftChanged} Write to us, and we will put it right.`;
  if (id === HOST_NOT_MADE)
    return "One of those name servers has not been set up yet, so nothing has changed. Check its spelling, or write to us with its IP address.";
  if (cause === "feeChanged") return "This name has a price of its own, so nothing was charged. Write to us.";
  if (cause === "notOurs") return "The domain is no longer with us.";
  return "It was not accepted, so nothing has changed and nothing was charged. Write to us, and we will find out why.";
}

/** Tells the address on record, the one that asked if that has changed since, and any that the change replaces. */
export async function tellOfChange(
  { platform, tx, now }: Draft,
  change: News & { name: string; customerId: string; askedBy: string },
): Promise<void> {
  const { name, headline, details, askedBy, alsoTell = [] } = change;
  const onRecord = (await findCustomer(tx, change.customerId))?.email ?? askedBy;
  const addresses = new Map([askedBy, ...alsoTell, onRecord].map((address) => [address.toLowerCase(), address]));
  const paragraphs = [
    `${headline}.`,
    ...details,
    `${askedBy} asked for this, and it was done on ${spellDateAndTime(now)}. If that is a surprise, reply to this mail at once.`,
  ];
  const action = { label: "See the domain", url: baseUrlOf(platform.config) + domainPath(name) };
  const letter = { subject: headline, paragraphs, about: { customerId: change.customerId, domainNames: [name] } };
  await queueMail(
    { platform, tx },
    ...[...addresses.values()].map((to) => ({ to, ...letter, ...(to === onRecord && { action }) })),
  );
}

/** Runs in the transaction that settles any operation, so the mail is queued exactly when the change is recorded. */
export async function tellOfOutcome(settling: Settling<unknown>, fault?: Fault): Promise<void> {
  const { platform, tx, operation } = settling;
  if (!operation.key.startsWith(KEY_PREFIX)) return;
  const change = await tx.registrantChange.findUnique({ where: { operationKey: operation.key } });
  if (!change) return;
  const { name, unicodeName, expiresAt } = await tx.domain.findUniqueOrThrow({ where: { id: change.domainId } });
  if (fault) {
    const how = fault.id === PARTLY_DONE ? "only partly" : "not";
    const paragraphs = [`You asked for this: ${operation.summary}.`, explainRefusal(fault)];
    const about = { customerId: change.customerId, domainNames: [name] };
    await queueMail(
      { platform, tx },
      { to: change.askedBy, subject: `Your change to ${unicodeName} was ${how} made`, paragraphs, about },
    );
  } else {
    const expiry = operation.kind === renewal.name ? [`It now expires on ${spellDate(expiresAt)}.`] : [];
    await tellOfChange(settling, { ...change, name, details: [...expiry, ...change.details] });
  }
}
