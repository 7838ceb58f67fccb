import { z } from "zod";
import { causeOf } from "@/lib/accounts/billing/charges";
import type { Actor } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import { toJson, type Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellList } from "@/lib/platform/spell-count";
import { spellDate } from "@/lib/platform/spell-date";
import { optionalText } from "@/lib/platform/typed-text";
import { describeHostUsers } from "@/lib/portfolio/hosts/describe-host-users";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import type { Fault } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { announce, operationUnconfirmed } from "@/lib/registry/operations/events";
import {
  domainNameOf,
  type Draft,
  type OperationKind,
  type Precheck,
  type Step,
  writeOf,
} from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { cacheReply, markGone } from "./cache-domains";
import { banOn } from "./client-locks";
import { cacheFound, choiceChanged, noLongerOurs, storedForChoice } from "./precheck-domain";
import {
  departures,
  previewOne,
  promisedCancellation,
  readRecentRenewals,
  storedPromise,
} from "./preview-cancellation";
import { quotedCustomer, requireChangeable, requireDomain, requireQuotedCustomer } from "./require-domain";
import { bookTakeBack, readStanding, takeBack } from "./take-back";
import { cancellationForChoice } from "./withdraw-choice";

const quotedHosts = z.array(z.object({ host: z.string().max(253), count: z.int() })).max(10_000);

export const cancellationInput = z.object({
  key: operationKey,
  name: typedName,
  reason: optionalText(200),
  /** The quote that was shown. If cancelling would now do something else, nothing is cancelled. */
  quoted: promisedCancellation.extend({ hostUsers: quotedHosts.optional() }).optional(),
});

export const cancellationFormInput = cancellationInput.extend(quotedCustomer);

type CancellationInput = z.output<typeof cancellationFormInput>;

const storedCancelling = storedForChoice.extend({
  /** Absent when it carries out a choice at expiry, which holds whatever is refunded. */
  promised: storedPromise.optional(),
});
type Cancelling = z.output<typeof storedCancelling>;

const sinceThen = (changes: string[]): string =>
  `Things have changed since this was worked out: ${spellList(changes)}.`;

async function brokenPromise({ platform, input }: Precheck<Cancelling>, name: string): Promise<Fault | undefined> {
  if (!input.promised) return undefined;
  const { db, clock } = platform;
  const [domain, now] = [await db.domain.findUniqueOrThrow({ where: { name } }), await clock.now()];
  if (departures(input.promised, await previewOne(db, domain, now)).length === 0) return undefined;
  // The ledger costs a request, so it is read only when it could explain a difference.
  const billed = await readRecentRenewals(platform, [name], now);
  const changes = departures(input.promised, await previewOne(db, domain, now, billed));
  if (changes.length === 0) return undefined;
  return { id: "TERMS_CHANGED", message: sinceThen(changes), advice: "It is still active. Cancel it again to agree." };
}

export const cancellation: OperationKind<Cancelling> = {
  name: "domain.cancel",
  input: storedCancelling,
  ...cancellationForChoice,
  async precheck(check) {
    const { platform, operation, found } = check;
    if (!found) return noLongerOurs;
    await cacheFound(check);
    if (found.status !== "active") {
      return { id: "ALREADY_CANCELLED", message: "The registry shows this domain as cancelled already." };
    }
    return (
      banOn(found, "delete") ??
      (await choiceChanged(platform.db, operation, found.name)) ??
      brokenPromise(check, found.name)
    );
  },
  async record(recording) {
    const { platform, tx, operation, input, result } = recording;
    const name = domainNameOf(operation);
    const before = await tx.domain.findUniqueOrThrow({ where: { name } });
    if (result.released)
      await markGone(tx, name, "released", { observedAt: platform.clock.real(), changedAt: result.at });
    else await cacheReply(recording);

    if (!result.released && !result.domain) await announce(recording, operationUnconfirmed, operation);

    const standing = await readStanding(tx, before);
    // A lost reply is made good later, when a grace period may have ended.
    const at = operation.sentAt ?? result.at;
    const taken = takeBack(standing, at, result.released ? "released" : result.domain?.expiresAt);
    const cents = await bookTakeBack(tx, causeOf(recording), taken);
    await tx.$executeRaw`
      UPDATE "Operation" SET result = result || jsonb_build_object('refundCents', ${cents}::int)
      WHERE id = ${operation.id}::uuid`;

    const expiresAt = takeBack(standing, at).expiryIsCertain ? input.promised?.expiresAt : undefined;
    const surprises = input.promised ? departures({ ...input.promised, expiresAt }, taken, "did") : [];
    const surprise = surprises.length > 0 && `The registry did not do just as was expected: ${spellList(surprises)}.`;
    if (surprise) {
      const fault: Fault = {
        id: "NOT_AS_QUOTED",
        message: surprise,
        advice: "Tell the customer, if they were quoted.",
      };
      await tx.operation.update({ where: { id: operation.id }, data: { fault: toJson(fault) }, select: { id: true } });
    }

    const changes: Change[] = [
      { field: "Status", before: "Active", after: result.released ? "Released" : "Cancelled" },
    ];
    if (!result.released && taken.expiresAt < before.expiresAt) {
      changes.push({ field: "Expiry", before: spellDate(before.expiresAt), after: spellDate(taken.expiresAt) });
    }
    const { note } = writeOf(operation);
    const credited = cents > 0 ? `, and credited ${formatCents(cents)}` : "";
    const summary = `Cancelled ${before.unicodeName}${credited}${note ? `. Reason: ${note}` : ""}`;
    await auditWrite(recording, summary, { changes });
  },
};

/** Held to no preview. */
export async function planCancellation(
  { tx }: Draft,
  input: { name: string },
  note?: string,
): Promise<Step<Cancelling>> {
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

async function requireWarned(tx: Transaction, name: string, shown: z.output<typeof quotedHosts>): Promise<void> {
  const unwarned = (await findHostUsers(tx, [name])).filter(
    ({ host, count }) => !shown.some((each) => each.host === host && each.count >= count),
  );
  if (unwarned.length === 0) return;
  throw new Problem(`More domains now depend on it. ${describeHostUsers(unwarned).join(" ")} Nothing was cancelled.`);
}

/** Held to what was quoted or, with no quote, to the refund and the release as they stand when it is asked for. */
export async function planAsQuoted(
  draft: Draft,
  { quoted, ...input }: Pick<CancellationInput, "name" | "quoted">,
  note?: string,
): Promise<Step<Cancelling>> {
  const step = await planCancellation(draft, input, note);
  const { domain } = await requireDomain(draft.tx, input.name);
  const preview = await previewOne(draft.tx, domain, draft.now);
  const { freesName, refundCents } = quoted ?? preview;
  // The expiry may rest on the registry's ledger, so it is checked just before the write is sent.
  const changes = departures({ freesName, refundCents }, preview);
  if (changes.length > 0) throw new Problem(`${sinceThen(changes)} Nothing was cancelled.`);
  if (quoted?.hostUsers) await requireWarned(draft.tx, domain.name, quoted.hostUsers);
  return { ...step, input: { promised: { freesName, refundCents, expiresAt: quoted?.expiresAt } } };
}

export function cancelDomain(portal: Portal, actor: Actor, input: CancellationInput): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { cancel: input } }, async (draft) => {
    await requireQuotedCustomer(draft.tx, input);
    return planAsQuoted(draft, input, input.reason);
  });
}
