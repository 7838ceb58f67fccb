import { z } from "zod";
import { portalActor } from "@/lib/platform/audit";
import type { Domain } from "@/lib/platform/database";
import { describeTerm } from "@/lib/registry/names/terms";
import {
  type Draft,
  openOn,
  type OperationKind,
  type Recordings,
  type Step,
  writeOf,
} from "@/lib/registry/operations/journal";
import { rowOf } from "@/lib/registry/operations/queue";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { cacheReplies } from "./cache-domains";
import { type Choice, wantedTerm } from "./save-choice";
import { followingChoice } from "./withdraw-choice";

const upkeepForChoice = followingChoice(async (db, operation, domain) => {
  const [held, wanted, write] = [domain.registryTermMonths, wantedTerm(domain), writeOf(operation)];
  if (held === null || held === wanted) return undefined;
  const again = `${domain.unicodeName} stays set to ${describeFate(wanted)} at expiry, and Rehita will tell the registry so by tomorrow. Until then the registry would ${held === 0 ? "cancel it" : `renew it for ${describeTerm(held)}`}.`;
  const isOutdated = write.type !== "updateDomain" || write.changes.renewalTermMonths !== wanted;
  // The registry falls back to its shortest term after each renewal, which is nobody's choice.
  const isReset = wanted > 0 && held === zoneOfName(await servedZones(db), domain.name)?.policy.terms.minMonths;
  if (isOutdated || isReset) return { again };
  const renewalTermMonths = held > 0 && wanted > 0 ? held : domain.renewalTermMonths;
  const choice: Choice = { atExpiry: held === 0 ? "cancel" : "renew", renewalTermMonths };
  return { again, undo: { choice } };
});

export const renewalTermUpkeep: OperationKind<object> = {
  name: "domain.keepTerm",
  input: z.object({}),
  record: (recording) => recordUpkeep([recording]),
  recordAll: recordUpkeep,
  ...upkeepForChoice,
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

/** Queues a write wherever the registry's term for the next automatic renewal is not the one that the customer chose. */
export async function keepRenewalTerm(draft: Draft, ...domains: Domain[]): Promise<void> {
  const astray = domains.filter((domain) => {
    const { status, lockedAt, registryTermMonths } = domain;
    return status === "active" && !lockedAt && registryTermMonths !== null && registryTermMonths !== wantedTerm(domain);
  });
  if (astray.length === 0) return;
  const subjects = astray.map(({ name }) => `domain:${name}`);
  const waiting = await draft.tx.operation.findMany({
    where: openOn(subjects, renewalTermUpkeep.name),
    select: { subject: true },
  });
  const data = astray
    .filter(({ name }) => !waiting.some(({ subject }) => subject === `domain:${name}`))
    .map((domain) => rowOf({ ...draft, actor: portalActor }, upkeepOf(domain)));
  if (data.length > 0) await draft.tx.operation.createMany({ data });
}

function describeFate(months: number): string {
  return months === 0 ? "cancel" : `renew for ${describeTerm(months)}`;
}

function upkeepOf(domain: Domain): Step {
  const { name, unicodeName, connectionId } = domain;
  const months = wantedTerm(domain);
  return {
    kind: renewalTermUpkeep,
    connectionId,
    summary: `Set ${unicodeName} to ${describeFate(months)} at expiry`,
    input: {},
    write: { type: "updateDomain", name, changes: { renewalTermMonths: months } },
  };
}
