import { whyUnbillable } from "@/lib/accounts/billing/premiums";
import { atLeast, type Price, readPriceList } from "@/lib/accounts/billing/prices";
import { Problem } from "@/lib/platform/problem";
import { whyModerated } from "@/lib/registry/moderation";
import { readNewName } from "@/lib/registry/names/domain-name";
import { domainNameOf, openOn } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { registration } from "./register-domain";
import { isHeld } from "./require-domain";

export const MAX_NAMES_CHECKED = 1_000;

const ORDERED = "We have ordered it, and the registry has not confirmed that yet.";

export interface Availability {
  /** The xn-- form, or what was typed if it is no name at all. */
  name: string;
  unicodeName: string;
  /**
   * "taken" and "cancelled" are at another registrar, and can be transferred. A "moderated" one is not registered,
   * but the registry takes it only from a registrar that its moderator has approved. An "ordered" one has a
   * registration of ours in the journal, which is not settled yet.
   */
  status: "available" | "moderated" | "ordered" | "ours" | "taken" | "cancelled" | "barred" | "invalid";
  /** Why it is moderated, ordered, barred or invalid, or a caution about one that is available. */
  reason?: string;
  suggestion?: string;
  /** For a year. */
  price?: Price;
  /** The registry has a price of its own for it, which must be agreed to. */
  premium?: true;
  /** The registration of one that is ordered. */
  operationId?: string;
}

/** Nobody has it, so it may be ordered. */
export function isUnregistered({ status }: Pick<Availability, "status">): boolean {
  return status === "available" || status === "moderated";
}

/** Whether each name can be registered, in the order asked. The registry is asked in batches. */
export async function checkNames({ db, clock, registries }: Portal, typed: string[]): Promise<Availability[]> {
  if (typed.length > MAX_NAMES_CHECKED) {
    throw new Problem(`That is ${typed.length} names, and one check takes at most 1,000.`);
  }
  const zones = await servedZones(db);
  const policies = zones.map(({ policy }) => policy);
  const reads = typed.map((text) => ({ text, read: readNewName(text, policies) }));
  const now = await clock.now();
  const answers = new Map<string, Pick<Availability, "status" | "reason" | "price" | "premium" | "operationId">>();

  for (const { connectionId, policy } of zones) {
    const names = [
      ...new Set(reads.flatMap(({ read }) => ("name" in read && read.policy === policy ? read.name : []))),
    ];
    if (names.length === 0) continue;
    const subjects = names.map((name) => `domain:${name}`);
    // The registry calls such a name free until our order lands, and taken before we know that it is ours.
    const orders = await db.operation.findMany({
      where: openOn(subjects, registration.name),
      select: { id: true, subject: true },
      orderBy: { position: "desc" },
    });
    for (const order of orders) {
      answers.set(domainNameOf(order), { status: "ordered", reason: ORDERED, operationId: order.id });
    }
    const unordered = names.filter((name) => !answers.has(name));
    if (unordered.length === 0) continue;
    const statuses = await (await registries.get(connectionId)).checkNames(unordered);
    const cached = await db.domain.findMany({ where: { name: { in: names } }, select: { name: true, status: true } });
    const ours = new Set(cached.filter(isHeld).map(({ name }) => name));
    const price = (await readPriceList(db, policy.zone, now))(12);

    for (const answer of statuses) {
      const { name, status } = answer;
      const moderation = whyModerated(name, policy);
      const free = { status: moderation ? "moderated" : "available", reason: moderation } as const;
      if (status === "available" && answer.fee?.premium) {
        const unbillable = whyUnbillable(answer.fee);
        const own = price && atLeast(price, Math.ceil((answer.fee.cents * 12) / policy.terms.minMonths));
        answers.set(
          name,
          unbillable ? { status: "barred", reason: unbillable } : { ...free, price: own, premium: true },
        );
      } else if (status === "available") answers.set(name, { ...free, price });
      else if (status === "barred") answers.set(name, { status, reason: answer.reason });
      else answers.set(name, { status: ours.has(name) ? "ours" : status === "active" ? "taken" : status });
    }
  }

  return reads.map(({ text, read }): Availability => {
    if ("reason" in read) return { name: text.trim(), unicodeName: text.trim(), status: "invalid", ...read };
    const answer = answers.get(read.name);
    if (!answer) throw new Error(`The registry's answer leaves out ${read.name}`);
    return { name: read.name, unicodeName: read.unicodeName, ...answer };
  });
}
