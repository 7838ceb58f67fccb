import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import type { Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { isBanned } from "@/lib/portfolio/domains/registry-bans";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import type { Whois } from "@/lib/registry/model";
import type { DomainName } from "@/lib/registry/names/domain-name";
import { isInferred } from "@/lib/registry/names/inferred-rules";
import { requireName, typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { daysLater, monthsLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { quoteTransfer, type TransferQuote } from "./quote-transfer";
import { explainWrongCode, readCode, transferCode } from "./transfer-code";

export const transferCheckInput = z.object({ name: typedName, udai: transferCode.prefault("") });

export interface TransferCheck {
  name: string;
  unicodeName: string;
  whois: Whois;
  policy: ZonePolicy;
  /** At the list price. Null where a transfer is free. */
  quote: TransferQuote | null;
  /** The expiry once it has moved. */
  expiresAt: Date | undefined;
  /** Why the registry may refuse it, by a rule that is only inferred. */
  warnings: string[];
}

/** Throws if we have asked for this name already, and wait for the answer. */
export async function requireUnasked(db: Transaction, { name, unicodeName }: DomainName): Promise<void> {
  const asked = await db.waitingTransfer.findFirst({ where: { name, state: "waiting", operationId: { not: null } } });
  if (!asked) return;
  const until = spellDateAndTime(asked.decidedAt);
  throw new Problem(`${unicodeName} has been asked for already. Its registrar has until ${until} to answer.`, {
    field: "name",
  });
}

/** Asks the registry whether the domain can move and, where it will say, whether the code is right. It throws a Problem that says why not. */
export async function checkTransfer(
  portal: Portal,
  _actor: Actor,
  input: z.output<typeof transferCheckInput> & { sourceAddress?: string },
): Promise<TransferCheck> {
  const { db, clock, registries } = portal;
  const served = await requireName(db, input.name);
  const { name, unicodeName, policy, connectionId } = served;
  const code = readCode(input.udai, policy.transferCode);
  await requireUnasked(db, served);
  const refuse = (why: string): Problem => new Problem(`${unicodeName} ${why}`, { field: "name" });
  const registry = await registries.get(connectionId);

  // The cache may not have heard yet that a domain has left us.
  if (isHeld(await db.domain.findUnique({ where: { name } })) && (await registry.readDomains([name])).has(name)) {
    throw refuse("is already with us.");
  }
  const whois = await registry.whois(name, input.sourceAddress);
  if (!whois) throw refuse("is not registered, so there is nothing to transfer. It can be registered instead.");
  if (isBanned(whois, "transfer") && (whois.status === "active" || whois.lockedAt)) {
    throw refuse(
      "is locked by the registry, and cannot move until the registry unlocks it. Its present registrar can ask why.",
    );
  }
  if (whois.status === "cancelled" && !policy.can.transferCancelled) {
    throw refuse("is cancelled, and cannot move until its present registrar restores it.");
  }
  if (whois.transferBar === "locked") throw refuse("has a transfer lock. Ask its present registrar to lift it.");
  if (whois.transferBar === "waiting") throw refuse("is waiting on another transfer, which must be decided first.");
  const movableFrom = whois.registeredAt && daysLater(policy, whois.registeredAt, policy.transferLockDays);
  const warnings: string[] = [];
  if (movableFrom && movableFrom > (await clock.now())) {
    const [isNew, from] = [`is in its first ${policy.transferLockDays} days`, spellDateAndTime(movableFrom)];
    if (!isInferred(policy, "transferLockDays")) throw refuse(`${isNew}. It can move from ${from}.`);
    warnings.push(`${unicodeName} ${isNew}, so the registry is likely to refuse to move it before ${from}.`);
  }
  if (policy.transferCode.checkable && !(await registry.checkTransferCode(name, code))) {
    throw new Problem(explainWrongCode(policy), { field: "udai" });
  }
  const expiresAt = whois.expiresAt && monthsLater(policy, whois.expiresAt, policy.transfers.addsMonths);
  return { name, unicodeName, whois, policy, expiresAt, warnings, quote: await quoteTransfer(portal, name) };
}
