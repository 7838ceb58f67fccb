import { type Letter, queueMail } from "@/lib/office/mail/queue-mail";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import type { Transaction, TransferItem, TransferRequest } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { spellList } from "@/lib/platform/spell-count";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { statusPath } from "./request-status";

export type WholeRequest = TransferRequest & { items: TransferItem[] };

interface Telling {
  platform: Platform;
  tx: Transaction;
  site: PublicSite;
}

export function listNames(domains: { name: string }[]): string {
  return spellList(domains.map(({ name }) => unicodeOf(name)));
}

function briefly(domains: { name: string }[]): string {
  return domains.length > 2 ? `${domains.length} domains` : listNames(domains);
}

function tell(telling: Telling, request: WholeRequest, what: string, letter: Letter): Promise<void> {
  const url = `${telling.site.baseUrl}${statusPath(telling.platform, request.id)}`;
  const action = { label: "See your transfer", url };
  const about = { customerId: request.customerId, domainNames: request.items.map(({ name }) => name) };
  return queueMail(telling, { ...letter, action, about, to: request.email, key: `transfer ${request.id} ${what}` });
}

export function tellWaiting(telling: Telling, request: WholeRequest): Promise<void> {
  return tell(telling, request, "waiting", {
    subject: `We have your request for ${briefly(request.items)}`,
    paragraphs: [
      `You have asked to bring ${listNames(request.items)} to ${telling.site.name}.`,
      "We look at each request before it goes to the registry, and will write again with the result. Until then, do not ask your present provider for another UDAI: a new one stops this one from working.",
    ],
  });
}

/** `waits` holds each deadline, by name. */
export function tellAsked(telling: Telling, request: WholeRequest, waits: Map<string, Date>): Promise<void> {
  return tell(telling, request, "asked", {
    subject: `We have asked for ${briefly([...waits.keys()].map((name) => ({ name })))}`,
    paragraphs: [
      ...[...waits].map(
        ([name, until]) => `The present provider of ${unicodeOf(name)} has until ${spellDateAndTime(until)} to answer.`,
      ),
      "They may write to you about it, and can let it go sooner. We will write again with the result, and charge nothing until it has moved.",
    ],
  });
}

export function tellDeclined(telling: Telling, request: WholeRequest, reason: string): Promise<void> {
  return tell(telling, request, "result", {
    subject: `We have not transferred ${briefly(request.items)}`,
    paragraphs: [
      `We have not gone ahead with your request for ${listNames(request.items)}.`,
      reason,
      "Nothing has changed with your present provider, and you have not been charged.",
    ],
  });
}

export function tellResult(telling: Telling, request: WholeRequest): Promise<void> {
  const { name: us } = telling.site;
  const { items } = request;
  const moved = items.filter((item) => item.movedAt);
  const all = `${briefly(items)} ${items.length === 1 ? "is" : "are"} now with ${us}`;
  const some = `${moved.length} of your ${items.length} domains ${moved.length === 1 ? "has" : "have"} moved to ${us}`;
  const none = `We could not transfer ${briefly(items)}`;
  return tell(telling, request, "result", {
    subject: moved.length === items.length ? all : moved.length > 0 ? some : none,
    paragraphs: items.map(({ name, movedAt, failure, done, notDone }) =>
      movedAt
        ? [`${unicodeOf(name)} is now with us. Its name servers have not changed.`, ...done, ...notDone].join("\n")
        : `${unicodeOf(name)} has not moved, and you have not been charged for it.\n${failure}`,
    ),
  });
}
