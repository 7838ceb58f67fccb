import { portalActor } from "@/lib/platform/audit";
import type { Domain } from "@/lib/platform/database";
import { type Draft, openStates, type OperationKind, writeOf } from "@/lib/operations/journal";
import { addStep } from "@/lib/operations/queue";
import { cacheReply } from "./cache-domains";
import { describeTerm } from "./terms";

export const renewalTermUpkeep: OperationKind<object> = {
  name: "domain.keepTerm",
  async record(recording) {
    // The choice may have changed while this one was on its way.
    const domain = await cacheReply(recording);
    const write = writeOf(recording.operation);
    const sent = write.type === "updateDomain" ? write.changes.renewalTermMonths : undefined;
    if (sent !== wantedTerm(domain)) await keepRenewalTerm(recording, domain);
  },
};

/** The term that the registry should hold. 0 cancels at expiry. */
export function wantedTerm(domain: Pick<Domain, "atExpiry" | "renewalTermMonths">): number {
  return domain.atExpiry === "cancel" ? 0 : domain.renewalTermMonths;
}

/** Queues a write if the registry's term for the next automatic renewal is not the one that the customer chose. */
export async function keepRenewalTerm(draft: Draft, domain: Domain): Promise<void> {
  const months = wantedTerm(domain);
  const { name, unicodeName, status, lockedAt, registryTermMonths, connectionId } = domain;
  if (status !== "active" || lockedAt || registryTermMonths === null || registryTermMonths === months) return;
  const waiting = await draft.tx.operation.count({
    where: { subject: `domain:${name}`, kind: renewalTermUpkeep.name, state: { in: openStates } },
  });
  if (waiting > 0) return;

  await addStep(
    { ...draft, actor: portalActor },
    {
      kind: renewalTermUpkeep,
      connectionId,
      summary: `Set ${unicodeName} to ${months === 0 ? "cancel" : `renew for ${describeTerm(months)}`} at expiry`,
      input: {},
      write: { type: "updateDomain", name, changes: { renewalTermMonths: months } },
    },
  );
}
