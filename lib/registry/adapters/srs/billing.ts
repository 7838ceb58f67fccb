import { DAY_MS } from "@/lib/platform/calendar";
import { inBatches } from "@/lib/platform/lists";
import type { AccountLine, RegistryBilling, Span } from "@/lib/registry/billing";
import * as srs from "@/lib/registry/protocols/srs";
import { RegistryUnavailable } from "@/lib/registry/registry";
import { readName } from "./from-wire";
import { unlessMalformed } from "./read-message";
import { reading } from "./reads";

const PAGE_SIZE = 1_000;
const QUERIES_PER_DOCUMENT = 100;
const MAX_READS = 4;
const SECOND_MS = 1_000;

const Action = "RegistrarAccountQry";
const kinds = new Map<string, AccountLine["kind"]>([
  ["create", "registration"],
  ["renew", "renewal"],
  ["credit", "credit"],
  ["debit", "debit"],
]);

/** Throws RangeError for an amount or a date that cannot be read. */
export function readAccountLine(line: srs.BillingTrans): AccountLine {
  return {
    domainName: readName(line.DomainName),
    kind: kinds.get(line.Type.toLowerCase()) ?? "other",
    description: line.Type,
    cents: srs.dollarsToCents(line.Amount),
    termMonths: line.BillingTerm,
    at: srs.fromTimestamp(line.TransDate),
    periodStart: srs.fromTimestamp(line.BillPeriodStart),
    periodEnd: srs.fromTimestamp(line.BillPeriodEnd),
    pending: line.TransStatus !== "Confirmed",
    invoiceId: line.InvoiceId || null,
    invoicedAt: line.InvoiceDate ? srs.fromTimestamp(line.InvoiceDate) : null,
  };
}

function between(from: number, to: number): srs.DateRange {
  return { From: srs.toTimestamp(new Date(from)), To: srs.toTimestamp(new Date(to)) };
}

export function srsBilling(client: srs.SrsClient): RegistryBilling {
  async function count(ranges: srs.DateRange[]): Promise<(number | undefined)[]> {
    const counts: (number | undefined)[] = [];
    for (const some of inBatches(ranges, QUERIES_PER_DOCUMENT)) {
      const queries = some.map((TransDateRange): srs.Action<typeof Action> => ({
        Action,
        TransDateRange,
        CountResults: true,
      }));
      const results = await reading(() => client.batch(queries));
      counts.push(...results.map((result) => (result.ok ? result.response.Count : undefined)));
    }
    return counts;
  }

  async function read(filter: Partial<srs.Action<typeof Action>>): Promise<{ lines: AccountLine[]; pages: number }> {
    const pages = await reading(async () => {
      const all: srs.BillingTrans[][] = [];
      for await (const page of client.pages({ ...filter, Action, MaxResults: PAGE_SIZE })) all.push(page.BillingTrans);
      return all;
    });
    const lines = pages.flat().map((given) => {
      const line = unlessMalformed(() => readAccountLine(given));
      if (line) return line;
      const message = `The registry’s account has a line for ${given.DomainName} whose amount or dates cannot be read.`;
      throw new RegistryUnavailable({ id: "INCOMPLETE_RECORD", message });
    });
    return { lines, pages: pages.length };
  }

  async function readAccountLines({ from, to }: Span): Promise<AccountLine[]> {
    const [start, end] = [from.getTime(), to.getTime()];
    // The protocol does not say whether a range includes its ends, so both are inside what is asked for.
    const TransDateRange = between(start - SECOND_MS, end);
    let previous: string | undefined;
    for (let attempt = 0; attempt < MAX_READS; attempt++) {
      const [expected] = await count([TransDateRange]);
      if (expected === 0) return [];
      if (expected !== undefined && expected > PAGE_SIZE && end - start > DAY_MS) {
        const middle = new Date(start + Math.floor((end - start) / 2 / SECOND_MS) * SECOND_MS);
        return [...(await readAccountLines({ from, to: middle })), ...(await readAccountLines({ from: middle, to }))];
      }
      const { lines, pages } = await read({ TransDateRange });
      if (lines.length !== (expected ?? lines.length)) continue;
      // Between pages, one row skipped and another repeated leave the count right, so two reads must agree.
      const contents = lines
        .map((line) => JSON.stringify(line))
        .sort()
        .join();
      const isWhole = (pages === 1 && expected !== undefined) || contents === previous;
      if (isWhole) return lines.filter(({ at }) => at >= from && at < to);
      previous = contents;
    }
    throw new RegistryUnavailable({
      id: "ACCOUNT_UNSTEADY",
      message: "The registry’s account did not match its own count, or kept changing while it was read.",
      advice: "Fetch again when it is quieter.",
    });
  }

  return {
    readAccountLines,
    countAccountLines: (spans) => count(spans.map(({ from, to }) => between(from.getTime(), to.getTime() - SECOND_MS))),
    readInvoiceDates: async (InvoiceId) => (await read({ InvoiceId })).lines.map(({ at }) => at),
  };
}
