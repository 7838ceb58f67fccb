import { randomUUID } from "node:crypto";
import { inBatches } from "@/lib/platform/lists";
import type { BilledPeriod, RegistryMessages } from "@/lib/registry/messages";
import * as srs from "@/lib/registry/protocols/srs";
import { readPages } from "@/lib/registry/protocols/srs/client/read-pages";
import { faultOfError } from "./faults";
import { readMessages, unlessMalformed } from "./read-message";
import { reading } from "./reads";

const QUERIES_PER_DOCUMENT = 100;

function readPeriods({ BillingTrans }: srs.Reply<"RegistrarAccountQry">): BilledPeriod[] {
  return BillingTrans.filter(({ Type, BillingTerm }) => Type === "Renew" && BillingTerm > 0).map((line) => ({
    at: srs.fromTimestamp(line.TransDate),
    termMonths: line.BillingTerm,
    from: srs.fromTimestamp(line.BillPeriodStart),
    to: srs.fromTimestamp(line.BillPeriodEnd),
  }));
}

export function srsMessages(client: srs.SrsClient): RegistryMessages {
  return {
    showsOneAtATime: false,

    async *readQueue() {
      let xml = "";
      const pages = readPages({ Action: "GetMessages", QueueMode: true }, async (query) => {
        const { results, exchange } = await client.post(await client.prepare<[srs.Action]>([query]));
        xml = exchange.reply.xml;
        return results[0];
      });
      for (let page; !(page = await reading(() => pages.next())).done;) yield readMessages(xml, page.value);
    },

    acknowledge: (receipts) =>
      reading(async () => {
        const acks = receipts.map((receipt): srs.Action<"AckMessage"> => {
          const [OriginatingRegistrarId, TransId] = JSON.parse(receipt) as [string, string];
          return { Action: "AckMessage", ActionId: `rehita-ack-${randomUUID()}`, OriginatingRegistrarId, TransId };
        });
        return (await client.batch(acks)).map((result) =>
          result.ok || result.error.ErrorId === "ALREADY_ACKED_MESSAGE" ? undefined : faultOfError(result.error),
        );
      }),

    readBilledRenewals: (names, since) =>
      reading(async () => {
        const billed = new Map<string, BilledPeriod[]>();
        const TransDateRange = { From: srs.toTimestamp(since) };
        for (const some of inBatches(names, QUERIES_PER_DOCUMENT)) {
          const results = await client.batch(
            some.map((DomainName): srs.Action<"RegistrarAccountQry"> => ({
              Action: "RegistrarAccountQry",
              DomainName,
              TransDateRange,
            })),
          );
          some.forEach((name, index) => {
            const result = results[index];
            const whole = result?.ok && !result.response.MoreRowsAvailable;
            const periods = whole && unlessMalformed(() => readPeriods(result.response));
            if (periods) billed.set(name, periods);
          });
        }
        return billed;
      }),
  };
}
