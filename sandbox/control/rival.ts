import { randomInt } from "node:crypto";
import { addDays } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { createDomain } from "@/sandbox/engine/domains/create-domain";
import { parseName, unicodeName } from "@/sandbox/engine/domains/names";
import { loadDomains, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { isValidCode, withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import { type DomainChange, updateDomains } from "@/sandbox/engine/domains/update-domains";
import { findMessages } from "@/sandbox/engine/messages/find-messages";
import { codesIn, postMessages } from "@/sandbox/engine/messages/store";
import type { Actor, Domain, DomainOutcome } from "@/sandbox/engine/model";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { accounts } from "@/sandbox/setup/accounts";
import { actAs, asciiName, requireDomain } from "./act-as";

const RIVAL_ID = accounts.rival.id;

export interface RivalDomain {
  name: string;
  unicodeName: string;
  udai: string;
  status: "Active" | "PendingRelease";
  registeredAt: Date;
  expiresAt: Date;
  registrant: { name?: string; email?: string };
}

export interface NewRivalDomain {
  name: string;
  termMonths: number;
  registrant: { name: string; email: string };
  cancelled?: boolean;
  ageDays?: number;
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
  const filter = { recipientId: RIVAL_ID, kinds: ["with-codes" as const] };
  const { rows } = await findMessages(tx, filter, { skip: 0, limit: Number.MAX_SAFE_INTEGER - 1 });
  const codes = new Map(rows.flatMap(({ body }) => codesIn(body)).map(({ name, code }) => [name, code]));
  const listed: RivalDomain[] = [];
  for (const domain of await loadDomains(tx, "registrar_id = $1", [RIVAL_ID])) {
    const code = codes.get(domain.name);
    const isGood = code !== undefined && isValidCode(tx, domain, code);
    listed.push(describe(isGood ? { domain, code } : await keep(tx, await reissueCode(tx, domain))));
  }
  return listed;
}

export async function registerAtRival(tx: Transaction, input: NewRivalDomain): Promise<RivalDomain> {
  const { name, zone } = parseName(tx, asciiName(input.name));
  // Cancelled inside its grace period, it would simply be gone.
  const ageDays = Math.max(input.ageDays ?? 0, input.cancelled ? zone.registrationGraceDays + 1 : 0);
  const then = { ...tx, now: ageDays === 0 ? tx.now : addDays(tx.now, -ageDays) };
  const created = await createDomain(then, rival(tx), {
    name,
    termMonths: input.termMonths,
    registrantRef: newReference(),
    registrant: { ...registrantDetails, ...input.registrant },
    admin: { ...registrantDetails, ...input.registrant },
    technical: accounts.rival.details.defaultTechnical,
    nameServers: [{ host: "ns1.harakeke.example" }, { host: "ns2.harakeke.example" }],
  });
  const change = { newCode: true, cancel: input.cancelled };
  return describe(ageDays === 0 ? await keep(tx, created) : await updateAsRival(tx, name, change));
}

export async function rivalTakes(tx: Transaction, name: string): Promise<RivalDomain> {
  const domain = await requireDomain(tx, name);
  if (domain.registrarId === RIVAL_ID) throw new Problem(`The rival already holds ${name}.`);
  // Stands in for the registrant, who would hand the rival a code.
  const { code } = await reissueCode(tx, domain);
  const registrantRef = domain.cancelledAt ? undefined : newReference();
  return describe(await updateAsRival(tx, domain.name, { code, registrantRef }));
}

const rival = (tx: Transaction): Actor => actAs(tx, RIVAL_ID);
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
  const [outcome] = await updateDomains(tx, rival(tx), { ...change, names: [name] });
  if (!outcome) throw new Error(`${name} was lost in the middle of a transaction.`);
  return keep(tx, outcome);
}

async function keep(tx: Transaction, outcome: DomainOutcome): Promise<DomainOutcome> {
  const body = { kind: "domains-changed" as const, outcomes: [outcome] };
  await postMessages(tx, [{ recipientId: RIVAL_ID, audit: outcome.domain.audit, body, acknowledged: true }]);
  return outcome;
}

function describe({ domain, code = "" }: DomainOutcome): RivalDomain {
  return {
    name: domain.name,
    unicodeName: unicodeName(domain.name),
    udai: code,
    status: domain.cancelledAt ? "PendingRelease" : "Active",
    registeredAt: domain.registeredAt,
    expiresAt: domain.expiresAt,
    registrant: { name: domain.registrant.name, email: domain.registrant.email },
  };
}
