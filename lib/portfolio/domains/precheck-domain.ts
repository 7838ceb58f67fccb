import { z } from "zod";
import { type Change, changesOf } from "@/lib/platform/change";
import { AtExpiry, type Operation, type Transaction } from "@/lib/platform/database";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import type { DomainRecord, Fault } from "@/lib/registry/model";
import type { Precheck } from "@/lib/registry/operations/journal";
import { cacheDomains } from "./cache-domains";
import { inOneLine } from "./describe-domain";

export const noLongerOurs: Fault = {
  id: "NOT_OURS",
  cause: "notOurs",
  message: "The registry no longer shows this domain as ours.",
};

/** In the input of a write that Rehita planned by itself, to carry out what the customer chose at expiry. */
export const storedForChoice = z.object({
  forChoice: z.enum(AtExpiry).optional(),
});
export type ForChoice = z.output<typeof storedForChoice>;

/** Stops such a write if the choice has changed while it waited. */
export async function choiceChanged(db: Transaction, { input }: Operation, name: string): Promise<Fault | undefined> {
  const { forChoice } = storedForChoice.parse(input);
  if (!forChoice || (await db.domain.count({ where: { name, atExpiry: forChoice } })) > 0) return undefined;
  return { id: "CHOICE_CHANGED", message: "What is to happen at expiry has been changed since." };
}

/** Stores what a precheck found, so that the page shows why a write was stopped. */
export async function cacheFound({ platform, operation, found, askedAt }: Precheck<unknown>): Promise<void> {
  if (found) await cacheDomains(platform.db, operation.connectionId, [found], { askedAt });
}

/** Who made these changes, when, and what they are. */
export async function explainConflict(db: Transaction, found: DomainRecord, changes: Change[]): Promise<string> {
  const recent = await db.auditEntry.findMany({
    where: { subject: `domain:${found.name}` },
    orderBy: { id: "desc" },
    take: 50,
  });
  const sentences = changes.map(({ field, before, after }) => {
    const changeIn = (entry: { changes: unknown }): Change | undefined =>
      changesOf(entry).find((change) => change.field === field);
    const last = recent.find(changeIn);
    const what = `${field}: was ${inOneLine(before)}; now ${inOneLine(after)}.`;
    if (last && changeIn(last)?.after === after) {
      return `${last.actorName} got there first, on ${spellDateAndTime(last.at)}. ${what}`;
    }
    const { changed } = found;
    const by = changed?.registrarId ? ` by registrar ${changed.registrarId}` : "";
    const when = changed ? ` Its last change was${by} on ${spellDateAndTime(changed.at)}.` : "";
    return `It has been changed at the registry since you saw it.${when} ${what}`;
  });
  return sentences.join(" ");
}
