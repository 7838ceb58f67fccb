import { spend } from "@/lib/platform/abuse/limit";
import { awaitPublicShare } from "@/lib/platform/abuse/public-share";
import { lock } from "@/lib/platform/locks";
import { hasCode, Problem } from "@/lib/platform/problem";
import { hashToken } from "@/lib/platform/tokens";
import { afterReadBack } from "@/lib/portfolio/domains/read-back";
import { type Draft, openOn, type Step } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { submit } from "@/lib/registry/operations/submit";
import { type OwnDomain, requireOwnDomain, whyFrozen } from "./own-domains";
import { actorOf, type Registrant } from "./sessions";
import { KEY_PREFIX, type News } from "./tell-of-change";

/** The most that one change asks of a registry: a handle, the check before the write, the write and its read-back. */
const REQUESTS = 4;

export interface Asked {
  name: string;
  /** For the page that follows it. */
  operationId?: string;
}

/** The way in for every change: the domain is the registrant's own, and they and the public have tries left. */
export async function admitChange(portal: Portal, registrant: Registrant, typed: string): Promise<void> {
  await spend(portal, [{ name: "changes by registrant", key: registrant.email, tries: 100, minutes: 60 }]);
  const { connectionId } = await requireOwnDomain(portal.db, registrant, typed);
  await awaitPublicShare(portal, connectionId, REQUESTS);
}

export function requireUnfrozen(domain: OwnDomain, lock?: Parameters<typeof whyFrozen>[1]): void {
  const reason = whyFrozen(domain, lock);
  if (reason) throw new Problem(reason);
}

/** Puts a registrant's write through the journal, with what to tell them when it is settled. */
export async function submitChange<Input extends object>(
  portal: Portal,
  registrant: Registrant,
  request: { key: string; name: string },
  plan: (draft: Draft, domain: OwnDomain) => Promise<{ step: Step<Input> } & News>,
  waitingSince = performance.now(),
): Promise<Asked> {
  await admitChange(portal, registrant, request.name);
  // The address is part of the key, so that no form's key can lead to somebody else's operation.
  const key = KEY_PREFIX + hashToken(`${registrant.email} ${request.key}`);
  const operation = await submit(portal, { actor: actorOf(registrant), key, request, waitingSince }, async (draft) => {
    const { tx } = draft;
    const domain = await requireOwnDomain(tx, registrant, request.name);
    const subject = `domain:${domain.name}`;
    await lock(tx, "registrant's change to", subject);
    const { step, headline, details, alsoTell = [] } = await plan(draft, domain);
    if (await tx.operation.count({ where: openOn(subject, step.kind.name) })) {
      throw new Problem("An earlier change like this is still on its way to the registry. Wait for that first.");
    }
    const { id: domainId, customerId } = domain;
    await tx.registrantChange.create({
      data: { operationKey: key, domainId, customerId, askedBy: registrant.email, headline, details, alsoTell },
    });
    return step;
  }).catch((error: unknown) => {
    if (!hasCode(error, "key-reused")) throw error;
    throw new Problem(
      "You have already sent this form once, with other details. To make this change too, send it again.",
    );
  });
  await afterReadBack(portal, operation);
  return { name: operation.domainName ?? request.name, operationId: operation.id };
}
