import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { cacheReply, markGone } from "@/lib/portfolio/domains/cache-domains";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { requireName, typedName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { openOn, type OperationKind } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { endWait, lockWaiting } from "./follow-transfer";

const answers = {
  approve: { state: "approved", asking: "Approve the transfer of", done: "Approved the transfer of" },
  reject: { state: "rejected", asking: "Reject the transfer of", done: "Rejected the transfer of" },
  withdraw: { state: "withdrawn", asking: "Withdraw our request for", done: "Withdrew our request for" },
} as const;

export const answerInput = z.object({
  key: operationKey,
  name: typedName,
  answer: z.enum(["approve", "reject", "withdraw"]),
});

const storedAnswer = z.object({ name: z.string(), answer: answerInput.shape.answer });

export const transferAnswer: OperationKind<z.output<typeof storedAnswer>> = {
  name: "domain.answerTransfer",
  input: storedAnswer,
  async record(recording) {
    const { platform, tx, operation, input, result } = recording;
    const { name, answer } = input;
    const waiting = await lockWaiting(tx, name);
    if (waiting) await endWait(recording, waiting, answers[answer].state, result.at);
    const observedAt = platform.clock.real();
    if (answer === "approve") await markGone(tx, name, "transferredOut", { observedAt, changedAt: result.at });
    if (answer === "reject") {
      await cacheReply(recording);
      await tx.domain.update({ where: { name }, data: { transferWaiting: false, observedAt } });
    }
    const event = answer === "approve" ? "domain.transferOut" : operation.kind;
    await auditWrite(recording, `${answers[answer].done} ${unicodeOf(name)}`, { event });
  },
  async ifWithdrawn(db, { input }) {
    const { name } = storedAnswer.parse(input);
    const waiting = await db.waitingTransfer.findFirst({ where: { name, state: "waiting" } });
    if (!waiting) return undefined;
    return `The transfer goes on waiting. Unless it is answered, the registry decides it on ${spellDateAndTime(waiting.decidedAt)}.`;
  },
  // It may have been decided meanwhile, so it is due to be looked at.
  async refused({ tx, input: { name } }) {
    await tx.waitingTransfer.updateMany({ where: { name, state: "waiting" }, data: { observedAt: new Date(0) } });
  },
};

/** Approves or rejects another registrar's request, or withdraws our own. */
export function answerTransfer(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof answerInput>,
): Promise<OperationView> {
  const { key, answer } = input;
  return submit(portal, { actor, key, request: { answerTransfer: input } }, async ({ tx }) => {
    const { name, unicodeName, connectionId } = await requireName(tx, input.name);
    const waiting = await lockWaiting(tx, name);
    const answerable =
      answer === "withdraw" ? waiting?.operationId : await tx.domain.count({ where: { name, transferWaiting: true } });
    if (!answerable) throw new Problem(`No such transfer of ${unicodeName} is waiting. It may just have been decided.`);
    const earlier = await tx.operation.findFirst({ where: openOn(`domain:${name}`, transferAnswer.name) });
    if (earlier)
      throw new Problem(`${earlier.actorName} has answered already, and that is on its way to the registry.`);
    return {
      kind: transferAnswer,
      connectionId,
      summary: `${answers[answer].asking} ${unicodeName}`,
      input: { name, answer },
      write: { type: "answerTransfer", name, answer },
      urgent: true,
    };
  });
}
