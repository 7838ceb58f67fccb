import { portalActor } from "@/lib/platform/audit";
import type { Domain } from "@/lib/platform/database";
import {
  type Draft,
  openStates,
  type OperationKind,
  type Recordings,
  type Step,
  writeOf,
} from "@/lib/operations/journal";
import { rowOf } from "@/lib/operations/queue";
import { cacheReplies } from "./cache-domains";
import { describeTerm } from "./terms";

export const renewalTermUpkeep: OperationKind<object> = {
  name: "domain.keepTerm",
  record: (recording) => recordUpkeep([recording]),
  recordAll: recordUpkeep,
};

async function recordUpkeep(recordings: Recordings<object>): Promise<void> {
  const domainOf = await cacheReplies(recordings);
  // The choice may have changed while a write was on its way.
  const outdated = recordings.filter((recording) => {
    const write = writeOf(recording.operation);
    return (write.type === "updateDomain" && write.changes.renewalTermMonths) !== wantedTerm(domainOf(recording));
  });
  await keepRenewalTerm(recordings[0], ...outdated.map(domainOf));
}

/** The term that the registry should hold. 0 cancels at expiry. */
export function wantedTerm(domain: Pick<Domain, "atExpiry" | "renewalTermMonths">): number {
  return domain.atExpiry === "cancel" ? 0 : domain.renewalTermMonths;
}

/** Queues a write wherever the registry's term for the next automatic renewal is not the one that the customer chose. */
export async function keepRenewalTerm(draft: Draft, ...domains: Domain[]): Promise<void> {
  const astray = domains.filter((domain) => {
    const { status, lockedAt, registryTermMonths } = domain;
    return status === "active" && !lockedAt && registryTermMonths !== null && registryTermMonths !== wantedTerm(domain);
  });
  if (astray.length === 0) return;
  const subjects = astray.map(({ name }) => `domain:${name}`);
  const waiting = await draft.tx.operation.findMany({
    where: { subject: { in: subjects }, kind: renewalTermUpkeep.name, state: { in: openStates } },
    select: { subject: true },
  });
  const data = astray
    .filter(({ name }) => !waiting.some(({ subject }) => subject === `domain:${name}`))
    .map((domain) => rowOf({ ...draft, actor: portalActor }, upkeepOf(domain)));
  if (data.length > 0) await draft.tx.operation.createMany({ data });
}

function upkeepOf(domain: Domain): Step {
  const { name, unicodeName, connectionId } = domain;
  const months = wantedTerm(domain);
  return {
    kind: renewalTermUpkeep,
    connectionId,
    summary: `Set ${unicodeName} to ${months === 0 ? "cancel" : `renew for ${describeTerm(months)}`} at expiry`,
    input: {},
    write: { type: "updateDomain", name, changes: { renewalTermMonths: months } },
  };
}
