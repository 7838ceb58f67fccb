import { domainToUnicode } from "node:url";
import { agreeTo, periodOf } from "@/lib/registry/adapters/epp/fees";
import type { DomainInfo } from "@/lib/registry/adapters/epp/from-wire";
import { isInside } from "@/lib/registry/adapters/epp/objects";
import { Refusal } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import * as epp from "@/lib/registry/protocols/epp";
import { type Attempt, noRecord, type Procedure, type WriteOf } from "./attempt";
import { wantedContacts } from "./contacts";
import { makeHosts, toHosts } from "./hosts";
import { Pending, showsPending } from "./pending";
import { undoSteps } from "./undo";
import { applyChanges, isAsAsked } from "./update-domain";

type Registration = WriteOf<"createDomain">;

const taken: Fault = {
  id: "NAME_TAKEN",
  cause: "nameTaken",
  message: "This name is already registered.",
  advice: "Nothing was charged. Choose another name.",
};

/** A host inside a domain cannot be made until the domain has been, so such a delegation is a second step. */
async function delegatesLater({ link }: Attempt, { name, nameServers }: Registration): Promise<boolean> {
  return (await link.supports()).hosts && nameServers.some(({ host }) => isInside(host, name));
}

/** No copy leaves unless the name was free just before, so one that is ours since then is ours by this write. */
function isOurDoing(attempt: Attempt, found: DomainInfo | "hidden" | undefined): found is DomainInfo {
  return attempt.objects.isOurs(found) && attempt.isSinceSent(found.createdAt);
}

async function create(attempt: Attempt, write: Registration): Promise<void> {
  const { link } = attempt;
  const { name, termMonths, nameServers, dsRecords, privacy, fee } = write;
  const policy = link.policyOf(name);
  const supports = await link.supports();
  const isLater = await delegatesLater(attempt, write);
  await makeHosts(
    attempt,
    name,
    nameServers.filter(({ host }) => !isInside(host, name)),
  );
  const isIdn = supports.idn && name.startsWith("xn--");
  await attempt.tell({
    type: "domain:create",
    name,
    period: periodOf(termMonths),
    ...toHosts(isLater ? [] : nameServers, supports.hosts),
    ...wantedContacts(write.contacts, policy),
    authCode: attempt.code(name),
    extensions: {
      dnssec: !isLater && dsRecords.length > 0 ? { dsRecords } : undefined,
      idn: isIdn ? { table: link.context.idnTable, unicodeName: domainToUnicode(name) } : undefined,
      // Said either way, since Fury's own default for a person is private.
      fury: policy?.privacy === "domain" ? { properties: [epp.privacyProperty(privacy ?? false)] } : undefined,
      fee: agreeTo(fee),
    },
  });
}

/** The name is bought whatever becomes of this, so a refusal is only a shortfall. */
async function delegate(attempt: Attempt, { name, nameServers, dsRecords }: Registration): Promise<Fault | undefined> {
  try {
    await applyChanges(attempt, await attempt.requireOurs(name), { nameServers, dsRecords });
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const left = await undoSteps(attempt, name);
    const message = ["It is registered, but has no name servers.", error.fault.message, ...left].join(" ");
    return { ...error.fault, message, advice: "Set its name servers on the domain's page." };
  }
}

export const createDomain: Procedure<"createDomain"> = {
  async make(attempt, write) {
    const mayBeOurs = Boolean(attempt.pending.sentAt ?? attempt.progress.accepted);
    const found = await (mayBeOurs ? attempt.objects.anyDomain(write.name) : attempt.objects.othersDomain(write.name));
    if (!found) await create(attempt, write);
    else if (!mayBeOurs || !isOurDoing(attempt, found)) throw new Refusal(taken);
    const shortfall = (await delegatesLater(attempt, write)) ? await delegate(attempt, write) : undefined;
    return { ...(await attempt.readBack(write.name)), shortfall };
  },

  async find(attempt, write, witness) {
    const found = await attempt.objects.anyDomain(write.name, witness);
    if (!isOurDoing(attempt, found)) return noRecord;
    if (showsPending(found, "Create", "Update")) throw new Pending();
    const { nameServers, dsRecords } = write;
    const isWhole =
      !(await delegatesLater(attempt, write)) || (await isAsAsked(attempt, found, { nameServers, dsRecords }));
    return isWhole ? attempt.found(found) : { state: "noRecord", begun: true };
  },
};
