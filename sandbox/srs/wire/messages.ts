import { type SrsResponse, toTimestamp } from "@/lib/registry/protocols/srs";
import type { Message } from "@/sandbox/engine/messages/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { writeOutcome } from "./domains";

export const FRONT_END_ID = "1";

/** In the SRS a message is a Response, whoever's action it answered. */
export function writeMessage(tx: Transaction, message: Message): SrsResponse {
  const { body } = message;
  if (body.kind === "reply") return body.reply as SrsResponse;
  if (body.kind === "notice") throw new Error("A notice was sent to an account of the SRS.");
  const header = {
    FeId: FRONT_END_ID,
    FeSeq: message.id,
    OrigRegistrarId: String(message.originId),
    RecipientRegistrarId: String(message.recipientId),
    TransId: message.actionId,
    FeTimeStamp: toTimestamp(message.createdAt),
  };
  if (body.kind === "transferred-away") {
    const DomainTransfer = { RegistrarName: body.registrarName, ...header.FeTimeStamp, TransferredDomain: body.names };
    return { Action: "DomainTransfer", ...header, DomainTransfer };
  }
  const Domain = body.outcomes.map((outcome) => writeOutcome(tx, outcome));
  return { Action: "DomainUpdate", ...header, Rows: Domain.length, Domain };
}
