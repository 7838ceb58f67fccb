import { agreeTo, periodOf } from "@/lib/registry/adapters/epp/fees";
import { readTransfer } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import type { Transfer } from "@/lib/registry/model";
import { type Attempt, noRecord, type Procedure } from "./attempt";

const answers = {
  approve: { operation: "approve", leadsTo: "approved" },
  reject: { operation: "reject", leadsTo: "rejected" },
  withdraw: { operation: "cancel", leadsTo: "withdrawn" },
} as const;

function waits({ link }: Attempt, name: string): boolean {
  return (link.policyOf(name)?.transfers.waitDays ?? 0) > 0;
}

export const transferDomain: Procedure<"transferDomain"> = {
  async make(attempt, { name, fee }) {
    const { link, pending, now } = attempt;
    if (!pending.transferCode) {
      const message = "The code for this transfer is too old to have been kept.";
      throw new Refusal({ id: "NO_CODE", cause: "wrongCode", message, advice: "Ask again, with a fresh one." });
    }
    const months = link.policyOf(name)?.transfers.addsMonths;
    // "Pending" is the usual answer where the other registrar has time to object.
    const { response } = await attempt.send({
      type: "domain:transfer",
      operation: "request",
      name,
      period: months ? periodOf(months) : undefined,
      authCode: pending.transferCode,
      extensions: { fee: agreeTo(fee) },
    });
    const transfer = response.data && readTransfer(response.data, link.context.registrarId);
    // A registry can answer "pending" and approve in the same moment.
    const isWaiting =
      transfer?.state === "waiting" && (waits(attempt, name) || !(await attempt.objects.ourDomain(name)));
    return isWaiting ? { at: now, transfer } : attempt.readBack(name);
  },

  async find(attempt, { name }, witness) {
    const info = await attempt.objects.ourDomain(name, witness);
    if (info) return attempt.found(info);
    const transfer = waits(attempt, name) ? await attempt.objects.transfer(name, witness) : undefined;
    // One that has been rejected may be an earlier request's, and asking again costs nothing.
    if (transfer?.direction !== "in" || transfer.state !== "waiting") return noRecord;
    return { state: "done", result: { at: attempt.now, transfer } };
  },
};

export const answerTransfer: Procedure<"answerTransfer"> = {
  async make(attempt, { name, answer }) {
    const { link, objects, now } = attempt;
    const { response } = await attempt.tell({ type: "domain:transfer", operation: answers[answer].operation, name });
    const replied = response.data && readTransfer(response.data, link.context.registrarId);
    const transfer = replied ?? (await objects.transfer(name));
    return { ...(answer === "reject" ? await attempt.readBack(name) : { at: now }), transfer };
  },

  async find(attempt, { name, answer }, witness) {
    const transfer: Transfer | undefined = await attempt.objects.transfer(name, witness);
    const info = answer === "withdraw" ? undefined : await attempt.objects.ourDomain(name, witness);
    // A registry may tell the losing registrar nothing of a domain that has left it.
    const isDone = transfer ? transfer.state === answers[answer].leadsTo : answer === "approve" && !info;
    if (!isDone) return noRecord;
    return { state: "done", result: { ...(info ? await attempt.resultOf(info) : { at: attempt.now }), transfer } };
  },
};
