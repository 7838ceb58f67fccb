import { z } from "zod";
import type { Draft } from "@/lib/operations/journal";
import type { OperationView } from "@/lib/operations/operation-view";
import { tryNow } from "@/lib/operations/submit";
import { type Actor, audit } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { findOpenOperation } from "./find-open-operation";
import { keepRenewalTerm, renewalTermUpkeep, wantedTerm } from "./keep-renewal-term";
import { requireDomain, typedName } from "./require-domain";
import { describeAtExpiry, requireTerm, termMonths } from "./terms";

export const atExpiryInput = z.object({
  name: typedName,
  atExpiry: z.enum(["renew", "cancel"], "Choose what happens at expiry."),
  /** Left out, the term stays as it is. */
  termMonths: termMonths.optional(),
});

type AtExpiryInput = z.output<typeof atExpiryInput>;

/** The choice is ours, so it is stored at once. Follow it with `tellRegistryOfChoice`. */
export async function storeAtExpiry(draft: Draft, input: AtExpiryInput): Promise<{ name: string; changed: boolean }> {
  const { tx, actor, now } = draft;
  const { domain: before, policy } = await requireDomain(tx, input.name);
  const { id, name, unicodeName } = before;
  if (before.status === "cancelled") throw new Problem(`${unicodeName} is cancelled. Uncancel it first.`);
  const renewalTermMonths = input.atExpiry === "renew" ? input.termMonths : undefined;
  if (renewalTermMonths !== undefined) requireTerm(renewalTermMonths, policy);

  const domain = await tx.domain.update({ where: { id }, data: { atExpiry: input.atExpiry, renewalTermMonths } });
  const [was, is] = [describeAtExpiry(wantedTerm(before)), describeAtExpiry(wantedTerm(domain))];
  if (was !== is) {
    await audit(tx, {
      at: now,
      actor,
      event: "domain.atExpiry",
      subject: `domain:${name}`,
      summary: `Chose what happens when ${unicodeName} expires`,
      changes: [{ field: "At expiry", before: was, after: is }],
    });
  }
  await keepRenewalTerm(draft, domain);
  return { name, changed: was !== is };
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
  const { name } = await portal.db.$transaction((tx) =>
    storeAtExpiry({ platform: portal, tx, actor, now, background: false, triedAtOnce: true }, input),
  );
  return tellRegistryOfChoice(portal, name);
}
