import { writeDate, writeFlag } from "@/lib/registry/protocols/core";
import { handleOf } from "@/sandbox/core/accounts";
import type { Answer } from "@/sandbox/core/refusal";
import { choiceOf, flagOf, type Handler } from "@/sandbox/core/request";
import { saveDomains } from "@/sandbox/engine/domains/store";
import { withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import { answerTransfer, type Moved, requestTransfer } from "@/sandbox/engine/lifecycle/move-domain";
import { requireRegistered } from "@/sandbox/engine/lifecycle/standing";
import type { Transfer } from "@/sandbox/engine/model";
import type { Transaction } from "@/sandbox/engine/transaction";

export function describeTransfer(tx: Transaction, { state, gainerId, actedAt }: Transfer): Answer {
  return {
    "gaining-registrar": handleOf(tx, gainerId),
    "time-out-date": writeDate(new Date(actedAt)),
    "transfer-approved": state === "approved" || state === "rejected" ? writeFlag(state === "approved") : undefined,
    "transfer-performed": state === "pending" ? undefined : writeFlag(state.startsWith("approved")),
  };
}

export function describeParties(tx: Transaction, { name, transfer }: Pick<Moved, "name" | "transfer">): Answer {
  return {
    "domain-name": name,
    "managing-registrar-id": handleOf(tx, transfer.loserId),
    ...describeTransfer(tx, transfer),
  };
}

export const transferDomain: Handler = async ({ tx, actor, payload }) => {
  const domain = await requireRegistered(tx, payload.get("domain-name") ?? "");
  if (choiceOf(payload, "action", ["request", "cancel"]) === "cancel") {
    return describeParties(tx, await answerTransfer(tx, actor, domain.name, "cancel"));
  }
  // The engine wants a code and CORE has none, so the registry supplies one. The losing registrar's answer is the check.
  const issued = withNewCode(tx, domain);
  await saveDomains(tx, [issued]);
  return describeParties(tx, await requestTransfer(tx, actor, { name: domain.name, code: issued.code }));
};

export const completeTransfer: Handler = async ({ tx, actor, payload }) => {
  const answer = flagOf(payload, "transfer-approved") ? "approve" : "reject";
  return describeParties(tx, await answerTransfer(tx, actor, payload.get("domain-name") ?? "", answer));
};
