import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import type { Operation } from "@/lib/platform/database";
import type { Consumer } from "@/lib/platform/events/consume";
import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import { renewal } from "@/lib/portfolio/domains/renew-domain";
import { HOST_NOT_MADE } from "@/lib/registry/hosts";
import type { Fault } from "@/lib/registry/model";
import { operationSettled } from "@/lib/registry/operations/events";
import type { Draft } from "@/lib/registry/operations/journal";
import { viewOperation } from "@/lib/registry/operations/operation-view";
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

type Telling = Pick<Draft, "platform" | "tx" | "now">;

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
  { platform, tx, now }: Telling,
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

/** Tells a registrant what became of each change that they asked for. */
export const outcomeMails: Consumer<object> = {
  name: "tell registrants of outcomes",
  of: [operationSettled],
  prepare: async (platform) => async (tx, taken) => {
    const where = { id: { in: taken.map(({ subjectId }) => subjectId) }, key: { startsWith: KEY_PREFIX } };
    for (const operation of await tx.operation.findMany({ where, orderBy: { position: "asc" } })) {
      await tellOfOutcome({ platform, tx, now: operation.settledAt ?? operation.createdAt }, operation);
    }
  },
};

async function tellOfOutcome(telling: Telling, operation: Operation): Promise<void> {
  const { platform, tx } = telling;
  const change = await tx.registrantChange.findUnique({ where: { operationKey: operation.key } });
  if (!change) return;
  const domain = await tx.domain.findUniqueOrThrow({ where: { id: change.domainId } });
  const { name, unicodeName } = domain;
  const { fault, expiresAt } = viewOperation(operation);
  if (operation.state === "refused" && fault) {
    const how = fault.id === PARTLY_DONE ? "only partly" : "not";
    const paragraphs = [`You asked for this: ${operation.summary}.`, explainRefusal(fault)];
    const about = { customerId: change.customerId, domainNames: [name] };
    await queueMail(
      { platform, tx },
      { to: change.askedBy, subject: `Your change to ${unicodeName} was ${how} made`, paragraphs, about },
    );
  } else {
    const until = spellDate(new Date(expiresAt ?? domain.expiresAt));
    const expiry = operation.kind === renewal.name ? [`It now expires on ${until}.`] : [];
    await tellOfChange(telling, { ...change, name, details: [...expiry, ...change.details] });
  }
}
