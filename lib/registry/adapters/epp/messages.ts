import { domainToASCII } from "node:url";
import type { Notice, QueuedMessage, RegistryMessages } from "@/lib/registry/messages";
import type { Fault } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import { faultOfAnswer, NO_SUCH_OBJECT } from "./faults";
import { readInstant, readName, readTransfer } from "./from-wire";
import type { Link } from "./link";

const MAX_WORDS = 2_000;

/** IRS's messages are text alone. This wording is its predecessor's, so a sync catches whatever it misses. */
const TRANSFERRED_AWAY = /^Domain (\S{1,253}) has been transferred to another/i;
const ABOUT_DOMAIN = /^Domain (\S{1,253}\.[\w-]{2,63})\b/i;
const ABOUT_CONTACT = /^Contact (\S{3,16}) /i;

type Subjects = Partial<Pick<Notice, "domains" | "handleIds" | "gainingRegistrar">>;

function readWords(words: string): Subjects {
  const name = domainToASCII(ABOUT_DOMAIN.exec(words)?.[1] ?? "");
  if (name) return { domains: [{ name, event: TRANSFERRED_AWAY.test(words) ? "transferredAway" : "updated" }] };
  return { handleIds: ABOUT_CONTACT.exec(words)?.slice(1) };
}

function readData(data: epp.ResponseData, registrarId: string): Subjects {
  switch (data.type) {
    case "domain:transfer": {
      const transfer = readTransfer(data, registrarId);
      if (!transfer) return {};
      const { name, state, direction, otherRegistrar } = transfer;
      if (state !== "approved" || direction === "in") return { domains: [{ name, event: "transfer", transfer }] };
      return { domains: [{ name, event: "transferredAway" }], gainingRegistrar: otherRegistrar };
    }
    case "domain:info":
    case "domain:create":
    case "domain:renew":
    case "domain:pending":
      return data.name ? { domains: [{ name: readName(data.name), event: "updated" }] } : {};
    case "contact:info":
    case "contact:transfer":
    case "contact:pending":
      return data.id ? { handleIds: [data.id] } : {};
    default:
      return {};
  }
}

function readDecision(data: epp.ResponseData | undefined): Notice["decision"] {
  if (data?.type !== "domain:pending" && data?.type !== "contact:pending" && data?.type !== "host:pending")
    return undefined;
  // Each command of a write goes under the write's id and a step number.
  const actionId = data.clientTransactionId?.replace(/-\d+$/, "");
  return actionId ? { actionId, approved: data.succeeded } : undefined;
}

function readMessage({ queue, data }: epp.EppResponse, text: string, registrarId: string): QueuedMessage[] {
  if (!queue?.id) return [];
  const words = queue.message?.slice(0, MAX_WORDS);
  const at = readInstant(queue.queuedAt)?.toISOString();
  const {
    domains = [],
    handleIds = [],
    gainingRegistrar,
  } = data ? readData(data, registrarId) : readWords(words ?? "");
  const notice: Notice = {
    at,
    words,
    domains,
    handleIds,
    gainingRegistrar,
    decision: readDecision(data),
    receipt: queue.id,
  };
  // With its date, since an id need be unique only among the messages that are still queued.
  return [{ identity: [queue.id, at].join(" "), text, notice, codes: {} }];
}

export function eppMessages(open: () => Promise<Link>): RegistryMessages {
  return {
    showsOneAtATime: true,

    async *readQueue() {
      const link = await open();
      const { response, exchange } = await link.ask({ type: "poll:request" });
      if (response.code !== 1300) yield readMessage(response, exchange.reply, link.context.registrarId);
    },

    async acknowledge(receipts) {
      const link = await open();
      const faults: (Fault | undefined)[] = [];
      for (const messageId of receipts) {
        const answer = await link.ask({ type: "poll:ack", messageId }, [NO_SUCH_OBJECT, 2004, 2005, 2201, 2306, 2400]);
        // Someone in the registry's own portal may have acknowledged it first.
        faults.push(answer.ok || answer.response.code === NO_SUCH_OBJECT ? undefined : faultOfAnswer(answer));
      }
      return faults;
    },

    readBilledRenewals: () => Promise.resolve(new Map()),
  };
}
