import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { warnOfHostUsers } from "@/lib/portfolio/hosts/describe-host-users";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import { typedName } from "@/lib/registry/names/require-name";
import { describeAtExpiry, requireTerm, termMonths } from "@/lib/registry/names/terms";
import type { Draft } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { tryNow } from "@/lib/registry/operations/submit";
import { requireCancellableAtExpiry, requireNoLockComing } from "./cancelling-and-locks";
import { findOpenOperation } from "./find-open-operation";
import { keepRenewalTerm, renewalTermUpkeep } from "./keep-renewal-term";
import { requireDomain } from "./require-domain";
import { saveChoice, wantedTerm } from "./save-choice";

export const atExpiryInput = z.object({
  name: typedName,
  atExpiry: z.enum(["renew", "cancel"], "Choose what happens at expiry."),
  /** Left out, the term stays as it is. */
  termMonths: termMonths.optional(),
  /** The expiry that was shown, as ISO text. If it has moved since, nothing is saved. */
  currentExpiry: z.iso.datetime({ offset: true }).optional(),
});

export const atExpiryFormInput = atExpiryInput.extend(versionFields);

type AtExpiryInput = z.output<typeof atExpiryFormInput>;

/** The choice is ours, so it is stored at once. Follow it with `tellRegistryOfChoice`. */
export async function storeAtExpiry(draft: Draft, input: AtExpiryInput): Promise<{ name: string; changed: boolean }> {
  const { tx } = draft;
  const { domain: before, policy } = await requireDomain(tx, input.name);
  const { name, unicodeName } = before;
  if (before.status === "cancelled") throw new Problem(`${unicodeName} is cancelled. Uncancel it first.`);
  if (input.currentExpiry && Date.parse(input.currentExpiry) !== before.expiresAt.getTime()) {
    const expiry = spellDate(before.expiresAt);
    throw new Problem(
      `${unicodeName} now expires on ${expiry}, so nothing was saved. Open this again to choose for then.`,
    );
  }
  const renewalTermMonths = input.atExpiry === "renew" ? input.termMonths : undefined;
  if (renewalTermMonths !== undefined) requireTerm(renewalTermMonths, policy);

  let warning: string | undefined;
  if (input.atExpiry === "cancel") {
    requireCancellableAtExpiry(before, policy);
    await requireNoLockComing(tx, before, policy);
    warning = warnOfHostUsers(await findHostUsers(tx, [name]));
  }

  const summary = `Chose what happens when ${unicodeName} expires${warning ? `. ${warning}` : ""}`;
  const domain = await saveChoice(draft, before, { atExpiry: input.atExpiry, renewalTermMonths }, summary);
  await keepRenewalTerm(draft, domain);
  return { name, changed: wantedTerm(before) !== wantedTerm(domain) };
}

/** Gives the write that tells the registry, if one is needed now. */
export async function tellRegistryOfChoice(portal: Portal, name: string): Promise<OperationView | null> {
  const telling = await findOpenOperation(portal, name, renewalTermUpkeep.name);
  return telling ? tryNow(portal, telling.id) : null;
}

export async function chooseAtExpiry(
  portal: Portal,
  actor: Actor,
  input: AtExpiryInput,
): Promise<OperationView | null> {
  const now = await portal.clock.now();
  const { name } = await portal.db.$transaction(async (tx) => {
    const { domain, policy } = await requireDomain(tx, input.name);
    await tx.$executeRaw`SELECT FROM "Domain" WHERE id = ${domain.id}::uuid FOR NO KEY UPDATE`;
    const held = await tx.domain.findUniqueOrThrow({ where: { id: domain.id } });
    const { atExpiry, termMonths = held.renewalTermMonths } = input;
    const { choice } = await mergeEdit(tx, input, {
      subject: `domain:${held.name}`,
      held: { choice: wantedTerm(held) },
      wanted: { choice: wantedTerm({ atExpiry, renewalTermMonths: termMonths }) },
      labels: { choice: "At expiry" },
      words: { choice: describeAtExpiry },
    });
    const isLeftAlone = input.was && choice === wantedTerm(held);
    if (isLeftAlone) return held;
    const draft: Draft = { platform: portal, tx, actor, now, background: false, triedAtOnce: true };
    // The form opened on "renew", so only its term was changed, and somebody else's choice to cancel stands.
    if (input.was?.choice && atExpiry === "renew" && held.atExpiry === "cancel") {
      requireTerm(termMonths, policy);
      return saveChoice(draft, held, { renewalTermMonths: termMonths }, `Chose the term of ${held.unicodeName}`);
    }
    return storeAtExpiry(draft, input);
  });
  return tellRegistryOfChoice(portal, name);
}
