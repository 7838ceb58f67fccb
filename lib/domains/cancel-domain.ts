import { z } from "zod";
import { causeOf, refundCharges } from "@/lib/billing/charges";
import { type Draft, type OperationKind, type Step, writeOf } from "@/lib/operations/journal";
import type { OperationView } from "@/lib/operations/operation-view";
import { operationKey, submit } from "@/lib/operations/submit";
import { type Actor, audit, type Change } from "@/lib/platform/audit";
import { addDays } from "@/lib/platform/calendar";
import type { Charge, Domain, Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { optionalText } from "@/lib/platform/typed-text";
import type { Portal } from "@/lib/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones, zoneOfName } from "@/lib/registry/zones";
import { cacheReply, markGone } from "./cache-domains";
import { banOn } from "./client-locks";
import { cacheFound, choiceChanged, noLongerOurs } from "./precheck-domain";
import { requireChangeable, requireDomain, typedName } from "./require-domain";

export const cancellationInput = z.object({ key: operationKey, name: typedName, reason: optionalText(200) });

type CancellationInput = z.output<typeof cancellationInput>;

export interface CancellationPreview {
  /** It is in its registration grace, or its zone restores nothing, so anyone may register it at once. */
  freesName: boolean;
  /** Null when the name is freed. */
  undoUntil: Date | null;
  /** The charges that are still in their grace periods, oldest first. */
  refunds: Charge[];
  /** With GST. */
  refundCents: number;
  /** The expiry once those charges are undone. */
  expiresAt: Date;
}

export function graceEnds({ kind, chargedAt }: Pick<Charge, "kind" | "chargedAt">, policy: ZonePolicy): Date {
  return addDays(chargedAt, kind === "credit" || kind === "adjustment" ? 0 : policy.graceDays[kind]);
}

function totalOf(charges: Charge[]): number {
  return charges.reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, 0);
}

/** What cancelling each domain now would do, by its xn-- name. It takes two queries, however many there are. */
export async function previewCancellation(
  db: Transaction,
  domains: Pick<Domain, "id" | "name" | "registeredAt" | "expiresAt">[],
  now: Date,
): Promise<Map<string, CancellationPreview>> {
  const policies = (await servedZones(db)).map(({ policy }) => policy);
  const longest = Math.max(0, ...policies.flatMap(({ graceDays }) => Object.values(graceDays)));
  const recent = await db.$queryRaw<(Charge & { domainId: string })[]>`
    SELECT c.* FROM "Charge" c
    WHERE c."domainId" = ANY(${domains.map(({ id }) => id)}::uuid[]) AND c."termMonths" > 0
      AND c."chargedAt" > ${addDays(now, -longest - 1)}
      AND NOT EXISTS (SELECT FROM "Charge" r WHERE r."refundsId" = c.id)
    ORDER BY c."periodStart"`;
  const byDomain = new Map<string, Charge[]>();
  for (const charge of recent) byDomain.set(charge.domainId, [...(byDomain.get(charge.domainId) ?? []), charge]);

  const previews = new Map<string, CancellationPreview>();
  for (const { id, name, registeredAt, expiresAt } of domains) {
    const policy = policies.find(({ zone }) => name.endsWith(`.${zone}`));
    if (!policy) continue;
    const isNew = now < addDays(registeredAt, policy.graceDays.registration);
    const freesName = isNew || policy.restoreDays === 0;
    const refunds = (byDomain.get(id) ?? []).filter(
      (charge) => charge.chargedAt >= registeredAt && (isNew || now < graceEnds(charge, policy)),
    );
    previews.set(name, {
      freesName,
      undoUntil: freesName ? null : addDays(now, policy.restoreDays),
      refunds,
      refundCents: totalOf(refunds),
      expiresAt: refunds[0]?.periodStart ?? expiresAt,
    });
  }
  return previews;
}

/** A name that is freed only because its zone restores nothing keeps the charges that are past their grace. */
async function paidUntilFreed(tx: Transaction, domain: Domain, at: Date): Promise<Date | "released"> {
  const policy = zoneOfName(await servedZones(tx), domain.name)?.policy;
  if (policy?.restoreDays !== 0 || at < addDays(domain.registeredAt, policy.graceDays.registration)) return "released";
  return (await previewCancellation(tx, [domain], at)).get(domain.name)?.expiresAt ?? domain.expiresAt;
}

export const cancellation: OperationKind<object> = {
  name: "domain.cancel",
  async precheck(check) {
    if (!check.found) return noLongerOurs;
    await cacheFound(check);
    if (check.found.status === "active") {
      return banOn(check.found, "delete") ?? choiceChanged(check.platform.db, check.operation, check.found.name);
    }
    return { id: "ALREADY_CANCELLED", message: "The registry shows this domain as cancelled already." };
  },
  async record(recording) {
    const { platform, tx, operation, result, actor, now } = recording;
    const name = operation.subject.slice("domain:".length);
    const before = await tx.domain.findUniqueOrThrow({ where: { name } });
    if (result.released)
      await markGone(tx, name, "released", { observedAt: platform.clock.real(), changedAt: result.at });
    else await cacheReply(recording);

    if (!result.released && !result.domain) await tx.readBack.create({ data: { operationId: operation.id } });

    const paidUntil = result.released
      ? await paidUntilFreed(tx, before, result.at)
      : (result.domain?.expiresAt ?? before.expiresAt);
    const credits = await refundCharges(tx, causeOf(recording), before, paidUntil);
    const changes: Change[] = [
      { field: "Status", before: "Active", after: result.released ? "Released" : "Cancelled" },
    ];
    if (paidUntil !== "released" && paidUntil < before.expiresAt) {
      changes.push({ field: "Expiry", before: spellDate(before.expiresAt), after: spellDate(paidUntil) });
    }
    const { note } = writeOf(operation);
    const credited = credits.length > 0 ? `, and credited ${formatCents(-totalOf(credits))}` : "";
    await audit(tx, {
      at: now,
      actor,
      event: operation.kind,
      subject: operation.subject,
      summary: `Cancelled ${before.unicodeName}${credited}${note ? `. Reason: ${note}` : ""}`,
      changes,
      operationId: operation.id,
    });
  },
};

export async function planCancellation({ tx }: Draft, input: { name: string }, note?: string): Promise<Step> {
  const { name, unicodeName, connectionId, status } = (await requireDomain(tx, input.name)).domain;
  if (status === "cancelled") throw new Problem(`${unicodeName} is cancelled already.`);
  await requireChangeable(tx, name, "delete");
  return {
    kind: cancellation,
    connectionId,
    summary: `Cancel ${unicodeName}`,
    input: {},
    write: { type: "cancelDomain", name, note },
  };
}

export function cancelDomain(portal: Portal, actor: Actor, input: CancellationInput): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { cancel: input } }, (draft) =>
    planCancellation(draft, input, input.reason),
  );
}
