import type { ResponseData } from "@/lib/registry/protocols/epp";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { answerTransfer, queryTransfer, requestTransfer } from "@/sandbox/engine/lifecycle/move-domain";
import type { Transfer } from "@/sandbox/engine/model";
import { priceOf } from "@/sandbox/engine/policies/rules";
import type { Transaction } from "@/sandbox/engine/transaction";
import { agreedCents, receipt } from "./fees";
import type { Handlers } from "./handler";
import { clientIdOf, monthsOf } from "./wire";

type TransferData = ResponseData<"domain:transfer">;

const statusOf: Record<Transfer["state"], TransferData["status"]> = {
  pending: "pending",
  approved: "clientApproved",
  rejected: "clientRejected",
  cancelled: "clientCancelled",
  "approved-by-registry": "serverApproved",
  "cancelled-by-registry": "serverCancelled",
};

export const transferCommands: Handlers<"domain:transfer"> = {
  async "domain:transfer"({ tx, actor }, { operation, name, authCode: code, period, extensions }) {
    if (operation === "query") return { data: showTransfer(tx, await queryTransfer(tx, actor, name, code)) };
    if (operation !== "request") return { data: showTransfer(tx, await answerTransfer(tx, actor, name, operation)) };
    const request = { name, code, months: monthsOf(period), agreedCents: agreedCents(extensions?.fee) };
    const moved = await requestTransfer(tx, actor, request);
    return {
      code: moved.transfer.state === "pending" ? 1001 : 1000,
      data: showTransfer(tx, moved),
      extensions: { fee: receipt("transfer", priceOf(zoneOf(tx, moved.name), moved.name, moved.transfer.months)) },
    };
  },
};

export function showTransfer(tx: Transaction, { name, transfer }: { name: string; transfer: Transfer }): TransferData {
  return {
    type: "domain:transfer",
    name,
    status: statusOf[transfer.state],
    requestedBy: clientIdOf(tx, transfer.gainerId),
    requestedAt: transfer.requestedAt,
    // RFC 5731: whoever must act on it or, once it has ended, whoever did.
    actionBy: clientIdOf(tx, transfer.state === "cancelled" ? transfer.gainerId : transfer.loserId),
    actionAt: transfer.actedAt,
    expiresAt: transfer.expiresAt,
  };
}
