import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import { checkWaitingTransfer } from "@/lib/portfolio/transfers/check-waiting-transfers";
import { requireName, typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { control, controlAt } from "./control";

const rivalDomain = z.object({
  name: z.string(),
  unicodeName: z.string(),
  udai: z.string(),
  status: z.string(),
  registeredAt: z.coerce.date(),
  expiresAt: z.coerce.date(),
  registrant: z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]),
});

export type RivalDomain = z.output<typeof rivalDomain>;

export async function listRivalDomains(portal: Portal): Promise<RivalDomain[]> {
  return z.array(rivalDomain).parse(await control(portal, "GET", "/rival/domains"));
}

export const rivalTakesInput = z.object({ name: typedName });

/** The rival transfers one of our domains away, as if its holder had given it the code. Where transfers wait, it asks. */
export async function rivalTakes(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof rivalTakesInput>,
): Promise<{ name: string; unicodeName: string; waits: boolean }> {
  const { domain, policy } = await requireDomain(portal.db, input.name);
  const { name, unicodeName } = domain;
  const waits = policy.transfers.waitDays > 0;
  await controlAt(portal, "name", "/rival/take", { name });
  if (waits) await checkWaitingTransfer(portal, domain.connectionId, name);
  const summary = `Had the rival ${waits ? "ask for" : "take"} ${unicodeName}`;
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.rival", subject: "sandbox", summary });
  return { name, unicodeName, waits };
}

export const rivalAnswerInput = z.object({ name: typedName, answer: z.enum(["approve", "reject", "cancel"]) });

/** The rival approves or rejects our request for one of its domains, or cancels its own request for one of ours. */
export async function rivalAnswers(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof rivalAnswerInput>,
): Promise<void> {
  const { name, unicodeName, connectionId } = await requireName(portal.db, input.name);
  await control(portal, "POST", "/rival/answer", { name, answer: input.answer });
  const summary = `Had the rival ${input.answer} the transfer of ${unicodeName}`;
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.rival", subject: "sandbox", summary });
  // The message would bring this in a few seconds, but the page is about to be shown again.
  await checkWaitingTransfer(portal, connectionId, name);
}
