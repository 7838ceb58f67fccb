import { portalActor } from "@/lib/platform/audit";
import { addMonths, nzDate } from "@/lib/platform/calendar";
import type { Domain, Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { planCancellation } from "@/lib/portfolio/domains/cancel-domain";
import type { ForChoice } from "@/lib/portfolio/domains/precheck-domain";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import type { Fee } from "@/lib/registry/model";
import { type Draft, openOn, type Step, writeIfReadable } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { queueMany } from "@/lib/registry/operations/queue-many";
import type { Registry } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { allowedTerm, cancellationLeadMs, renewalLeadMs } from "./timetable";

interface Task {
  domain: Domain;
  /** 0 is to cancel. */
  termMonths: number;
}

function taskFor(domain: Domain, policy: ZonePolicy, unwanted: boolean, now: Date): Task[] {
  const msLeft = domain.expiresAt.getTime() - now.getTime();
  const renews = policy.atExpiry === "renews";
  if (domain.atExpiry === "cancel") {
    return renews && (unwanted || msLeft <= cancellationLeadMs(policy)) ? [{ domain, termMonths: 0 }] : [];
  }
  let termMonths = allowedTerm(domain.renewalTermMonths, policy);
  if (msLeft > renewalLeadMs(policy)) return [];
  const tooFar = addMonths(domain.expiresAt, termMonths) > addMonths(now, policy.terms.maxMonthsAhead);
  // Where the registry renews, its year comes first and the rest is added afterwards.
  if (renews && (termMonths <= policy.terms.minMonths || tooFar || msLeft <= 0)) return [];
  if (tooFar) termMonths = allowedTerm(termMonths - policy.terms.stepMonths, policy);
  return [{ domain, termMonths }];
}

async function findTasks(db: Transaction, policy: ZonePolicy, ids: string[], now: Date): Promise<Task[]> {
  const domains = await db.domain.findMany({ where: { id: { in: ids }, status: "active" } });
  const moves = await db.expiryMove.findMany({ where: { domainId: { in: ids }, unwanted: true } });
  const open = await db.operation.findMany({ where: openOn(domains.map(({ name }) => `domain:${name}`)) });
  const inHand = open.filter((each) => {
    const write = writeIfReadable(each);
    return !write || ["renewDomain", "cancelDomain"].includes(write.type);
  });
  return domains.flatMap((domain) => {
    if (inHand.some(({ subject }) => subject === `domain:${domain.name}`)) return [];
    const unwanted = moves.some(({ domainId, to }) => domainId === domain.id && +to === +domain.expiresAt);
    return taskFor(domain, policy, unwanted, now);
  });
}

async function readPremiums(registry: Registry, policy: ZonePolicy, tasks: Task[]): Promise<Map<string, Fee>> {
  const premiums = new Map<string, Fee>();
  for (const termMonths of new Set(policy.can.quoteFees ? tasks.map((task) => task.termMonths) : [])) {
    if (termMonths === 0) continue;
    const names = tasks.filter((task) => task.termMonths === termMonths).map(({ domain }) => domain.name);
    for (const [name, fee] of await registry.readFees(names, { kind: "renewal", termMonths })) {
      if (fee.premium) premiums.set(name, fee);
    }
  }
  return premiums;
}

async function plan(draft: Draft, { domain, termMonths }: Task, premium: Fee | undefined): Promise<Step> {
  const { name, expiresAt, atExpiry } = domain;
  if (premium) {
    const price = `${formatCents(premium.cents)} ${premium.currency}`;
    throw new Problem(`It is a premium name, at ${price}, so a person must agree to its price.`);
  }
  const step: Step =
    termMonths === 0
      ? await planCancellation(draft, { name }, "It was not to be renewed")
      : await planRenewal(draft, { name, termMonths, currentExpiry: expiresAt.toISOString() });
  return { ...step, input: { ...step.input, ...({ forChoice: atExpiry } satisfies ForChoice) } };
}

/**
 * Queues the renewal or the cancellation that each of these domains is due, and notes that it was looked at.
 * `unreadable` says why, by id, the registry could not give one.
 * A renewal names the expiry that it extends, so the new try that a refused one gets each day cannot add a second term.
 */
export async function carryOutChoices(
  portal: Portal,
  registry: Registry,
  policy: ZonePolicy,
  { ids, unreadable }: { ids: string[]; unreadable: Map<string, string> },
  now: Date,
): Promise<void> {
  const readable = ids.filter((id) => !unreadable.has(id));
  const quoted = await findTasks(portal.db, policy, readable, now);
  const premiums = await readPremiums(registry, policy, quoted);
  await portal.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT 1 FROM "Domain" WHERE id = ANY(${ids}::uuid[]) ORDER BY name FOR NO KEY UPDATE`;
    const tasks = (await findTasks(tx, policy, ids, now)).filter(({ domain }) =>
      quoted.some((task) => task.domain.id === domain.id),
    );
    const queued = await queueMany(
      { platform: portal, tx, actor: portalActor, now, background: true },
      tasks.map((task) => {
        const { id, name, atExpiry, expiresAt } = task.domain;
        const key = `expiry:${atExpiry}:${id}:${expiresAt.toISOString()}:${nzDate(now)}`;
        return { key, plan: (draft) => plan(draft, task, premiums.get(name)) };
      }),
    );
    const hitchOf = (id: string): string | null => {
      const outcome = queued[tasks.findIndex(({ domain }) => domain.id === id)];
      return outcome && "problem" in outcome ? outcome.problem.message : (unreadable.get(id) ?? null);
    };
    await tx.expiryCheck.deleteMany({ where: { domainId: { in: ids } } });
    await tx.expiryCheck.createMany({ data: ids.map((id) => ({ domainId: id, checkedAt: now, hitch: hitchOf(id) })) });
  });
}
