import { spellDateAndTime } from "@/lib/platform/spell-date";
import { takeInDomains } from "@/lib/portfolio/sync/take-in-domains";
import { describeRegistrar, followTransfer } from "@/lib/portfolio/transfers/follow-transfer";
import type { NoticeOfDomain } from "@/lib/registry/messages";
import type { Transfer } from "@/lib/registry/model";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Applying, MessageItem } from "./message-item";

type Words = Pick<MessageItem, "title" | "explanation" | "needsPerson">;

/** Brings a waiting transfer, if there is one, up to what the registry holds now. */
export function followTransferOf(applying: Applying, { name, transfer }: NoticeOfDomain): Promise<void> {
  const { askedAt, registrarId, domains, transfers } = applying.present;
  const { connectionId } = applying.message;
  const seen = { transfer: transfers.get(name) ?? transfer, record: domains.get(name) };
  return followTransfer(applying, { connectionId, registrarId, name, askedAt, ...seen });
}

function explainOurs(transfer: Transfer, unowned: boolean): Words {
  const [name, other] = [unicodeOf(transfer.name), describeRegistrar(transfer.otherRegistrar)];
  switch (transfer.state) {
    case "waiting": {
      const explanation = [`${other} has until ${spellDateAndTime(new Date(transfer.decidedAt))} to answer.`];
      return { title: `Our request for ${name} is waiting`, explanation, needsPerson: false };
    }
    case "approved": {
      const next = unowned ? "It has no customer yet, and nobody has been charged." : "It has gone to its customer.";
      return {
        title: `${name} has moved to us`,
        explanation: [`Its transfer was approved. ${next}`],
        needsPerson: unowned,
      };
    }
    case "rejected": {
      const explanation = [
        `${other} keeps it, and nothing was charged.`,
        "Its holder can ask them why, and try again.",
      ];
      return { title: `Our request for ${name} was rejected`, explanation, needsPerson: true };
    }
    case "withdrawn":
      return {
        title: `Our request for ${name} was withdrawn`,
        explanation: ["Nothing was charged."],
        needsPerson: false,
      };
  }
}

function explainTheirs(transfer: Transfer, stillWaits: boolean): Words {
  const [name, other] = [unicodeOf(transfer.name), describeRegistrar(transfer.otherRegistrar)];
  if (transfer.state !== "waiting") {
    const explanation = [transfer.state === "approved" ? `${other} has it now.` : "It stays with us."];
    return { title: `The request for ${name} was ${transfer.state}`, explanation, needsPerson: false };
  }
  const explanation = [
    `${other} wants it, and we have until ${spellDateAndTime(new Date(transfer.decidedAt))} to answer. After that the registry decides, and usually approves.`,
    stillWaits
      ? "Ask the registrant whether they want it to move, then approve or reject it."
      : "It has been decided since.",
  ];
  return { title: `Another registrar has asked for ${name}`, explanation, needsPerson: stillWaits };
}

export async function applyTransferNews(
  applying: Applying,
  told: NoticeOfDomain,
  transfer: Transfer,
): Promise<MessageItem> {
  const { tx, message, present, now } = applying;
  const { name } = told;
  await followTransferOf(applying, told);
  const record = present.domains.get(name);
  if (record) await takeInDomains(tx, message.connectionId, [record], { askedAt: present.askedAt, now });
  const domain = await tx.domain.findUnique({ where: { name } });
  const isOurs = transfer.direction === "in";
  return {
    ...(isOurs
      ? explainOurs(transfer, !domain?.customerId)
      : explainTheirs(transfer, domain?.transferWaiting ?? false)),
    kind: !isOurs && transfer.state === "waiting" ? "transferAsked" : "transfer",
    name,
    known: domain !== null,
    changes: [],
  };
}
