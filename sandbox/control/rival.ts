import { randomInt } from "node:crypto";
import { addDays } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { coreAccounts } from "@/sandbox/core/accounts";
import { coreOwnerOf, coreRivalAsks, registerAtCoreRival } from "@/sandbox/core/rival";
import { createDomain } from "@/sandbox/engine/domains/create-domain";
import { parseName, unicodeName, zoneOf } from "@/sandbox/engine/domains/names";
import { loadDomains, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { isValidCode, withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import { type DomainChange, updateDomains } from "@/sandbox/engine/domains/update-domains";
import { deleteDomain } from "@/sandbox/engine/lifecycle/delete-domain";
import { answerTransfer, requestTransfer, type TransferAnswer } from "@/sandbox/engine/lifecycle/move-domain";
import { isMoving } from "@/sandbox/engine/lifecycle/standing";
import { findMessages } from "@/sandbox/engine/messages/find-messages";
import { codesIn, postMessages } from "@/sandbox/engine/messages/store";
import type { Actor, Domain, DomainOutcome } from "@/sandbox/engine/model";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import { scopeTo } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { accounts } from "@/sandbox/setup/accounts";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";
import { accountIdFor, actAs, asciiName, requireDomain } from "./act-as";
import {
  ANY_PRICE,
  type NewRivalDomain,
  registerWithObjects,
  registrantOf,
  rivalHosts,
  type RivalRegistrant,
} from "./object-rival";

interface RivalDomain {
  name: string;
  unicodeName: string;
  udai: string;
  status: "Active" | "PendingRelease";
  registeredAt: Date;
  expiresAt: Date;
  registrant: RivalRegistrant;
  /** A request to move it, by the rival or from it, has not been answered. */
  transferWaiting: boolean;
}

const registrantDetails = {
  line1: "12 Example Street",
  city: "Nelson",
  postcode: "7010",
  country: "NZ",
  phoneCountry: "64",
  phoneArea: "3",
  phoneNumber: "5550142",
};

/** The rival knows its codes as any registrar does: from its own messages. It replaces those that have expired. */
export async function listRivalDomains(tx: Transaction): Promise<RivalDomain[]> {
  const listed: RivalDomain[] = [];
  for (const { id } of [accounts.rival, eppAccounts.rival]) {
    const filter = { recipientId: id, kinds: ["with-codes" as const] };
    const { rows } = await findMessages(tx, filter, { skip: 0, limit: Number.MAX_SAFE_INTEGER - 1 });
    const codes = new Map(rows.flatMap(({ body }) => codesIn(body)).map(({ name, code }) => [name, code]));
    for (const domain of await loadDomains(tx, "registrar_id = $1", [id])) {
      const code = codes.get(domain.name);
      const isGood = code !== undefined && isValidCode(tx, domain, code);
      listed.push(await describe(tx, isGood ? { domain, code } : await keep(tx, await reissueCode(tx, domain))));
    }
  }
  for (const domain of await loadDomains(tx, "registrar_id = $1", [coreAccounts.rival.id])) {
    listed.push(await describe(tx, { domain }));
  }
  return listed;
}

export async function registerAtRival(tx: Transaction, input: NewRivalDomain): Promise<RivalDomain> {
  const { name, zone } = parseName(tx, asciiName(input.name));
  if (zone.protocol === "core") return describe(tx, { domain: await registerAtCoreRival(tx, { ...input, name }) });
  const rival = rivalFor(tx, name);
  // Cancelled inside its grace period, it would simply be gone.
  const ageDays = Math.max(input.ageDays ?? 0, input.cancelled ? zone.registrationGraceDays + 1 : 0);
  const then = { ...tx, now: ageDays === 0 ? tx.now : addDays(tx.now, -ageDays) };
  if (zone.objects) {
    await registerWithObjects(scopeTo(then, zone.protocol), rival, { ...input, name });
    if (input.cancelled) await deleteDomain(scopeTo(tx, zone.protocol), rival, name);
    return describe(tx, await keep(tx, await reissueCode(tx, await requireDomain(tx, name))));
  }
  const created = await createDomain(then, rival, {
    name,
    termMonths: input.termMonths,
    registrantRef: newReference(),
    registrant: { ...registrantDetails, ...input.registrant },
    admin: { ...registrantDetails, ...input.registrant },
    technical: accounts.rival.details.defaultTechnical,
    nameServers: rivalHosts.map((host) => ({ host })),
  });
  const change = { newCode: true, cancel: input.cancelled };
  return describe(tx, ageDays === 0 ? await keep(tx, created) : await updateAsRival(tx, name, change));
}

/** In a zone where transfers wait, this only asks. */
export async function rivalTakes(tx: Transaction, given: string): Promise<RivalDomain> {
  const domain = await requireDomain(tx, given);
  const { name } = domain;
  const rival = rivalFor(tx, name);
  if (domain.registrarId === rival.registrar.id) throw new Problem(`The rival already holds ${given}.`);
  if (zoneOf(tx, name).protocol === "core") return describe(tx, { domain: await coreRivalAsks(tx, name) });
  // Stands in for the registrant, who would hand the rival a code.
  const { code } = await reissueCode(tx, domain);
  if (domain.origin) {
    const moved = await requestTransfer(scopeTo(tx, "epp"), rival, { name, code, agreedCents: ANY_PRICE });
    return describe(tx, isMoving(moved) ? { domain: moved, code } : await keep(tx, await reissueCode(tx, moved)));
  }
  const registrantRef = domain.cancelledAt ? undefined : newReference();
  return describe(tx, await updateAsRival(tx, name, { code, registrantRef }));
}

/** It approves or rejects a request for one of its domains, or cancels a request of its own. */
export async function rivalAnswers(tx: Transaction, given: string, answer: TransferAnswer): Promise<{ name: string }> {
  const { name, origin } = await requireDomain(tx, given);
  if (!origin) throw new Problem(`A transfer of ${given} never waits for an answer.`);
  await answerTransfer(scopeTo(tx, zoneOf(tx, name).protocol), rivalFor(tx, name), name, answer);
  return { name };
}

const rivalFor = (tx: Transaction, name: string): Actor => actAs(tx, accountIdFor(tx, "rival", name));
const newReference = (): string => `HD-${randomInt(10_000, 100_000)}`;

async function reissueCode(tx: Transaction, domain: Domain): Promise<DomainOutcome> {
  const outcome = withNewCode(tx, nextVersion(tx, domain, actAs(tx, REGISTRY_ID).audit));
  await saveDomains(tx, [outcome]);
  return outcome;
}

async function updateAsRival(
  tx: Transaction,
  name: string,
  change: Omit<DomainChange, "names">,
): Promise<DomainOutcome> {
  const [outcome] = await updateDomains(tx, rivalFor(tx, name), { ...change, names: [name] });
  if (!outcome) throw new Error(`${name} was lost in the middle of a transaction.`);
  return keep(tx, outcome);
}

async function keep(tx: Transaction, outcome: DomainOutcome): Promise<DomainOutcome> {
  const body = { kind: "domains-changed" as const, outcomes: [outcome] };
  const { registrarId: recipientId, audit } = outcome.domain;
  await postMessages(tx, [{ recipientId, audit, body, acknowledged: true }]);
  return outcome;
}

async function describe(tx: Transaction, { domain, code = "" }: DomainOutcome): Promise<RivalDomain> {
  const ownerOf = zoneOf(tx, domain.name).protocol === "core" ? coreOwnerOf : registrantOf;
  const { name, email } = domain.origin ? await ownerOf(scopeTo(tx, "epp"), domain) : domain.registrant;
  return {
    name: domain.name,
    unicodeName: unicodeName(domain.name),
    udai: code,
    status: domain.cancelledAt ? "PendingRelease" : "Active",
    registeredAt: domain.registeredAt,
    expiresAt: domain.expiresAt,
    registrant: { name, email },
    transferWaiting: isMoving(domain),
  };
}
