import type { RegistryPortfolio, Slice } from "@/lib/registry/portfolio";
import type * as srs from "@/lib/registry/protocols/srs";
import { readDomain, readHandle, readName } from "./from-wire";
import { unlessMalformed } from "./read-message";
import { allFields, reading, replyOf } from "./reads";

async function firstOf<Page>(pages: AsyncIterable<Page>): Promise<Page> {
  for await (const page of pages) return page;
  throw new Error("A query gave no page");
}

function sliceOf<Row>(rows: [string, Row | undefined][], { MoreRowsAvailable }: srs.ResponseHeader): Slice<Row> {
  return {
    keys: rows.map(([key]) => key),
    records: new Map(rows.flatMap(([key, row]) => (row ? [[key, row] as const] : []))),
    // The flag is optional, and a page may be short because the full one was too large.
    more: MoreRowsAvailable ?? rows.length > 0,
  };
}

export function srsPortfolio(client: srs.SrsClient): RegistryPortfolio {
  return {
    countHoldings: () =>
      reading(async () => {
        const results = await client.batch([
          { Action: "DomainDetailsQry", CountResults: true },
          { Action: "HandleDetailsQry", CountResults: true },
        ]);
        const [domains, handles] = results.map(({ response }) => response.Count);
        return domains === undefined || handles === undefined ? undefined : domains + handles;
      }),

    listDomains: (SkipResults, MaxResults) =>
      reading(async () => {
        const query = { Action: "DomainDetailsQry", FieldList: allFields, SkipResults, MaxResults } as const;
        const page = await firstOf(client.pages(query));
        return sliceOf(
          page.Domain.map((domain) => [readName(domain.DomainName), unlessMalformed(() => readDomain(domain))]),
          page,
        );
      }),

    listHandles: (SkipResults, MaxResults) =>
      reading(async () => {
        const page = await firstOf(client.pages({ Action: "HandleDetailsQry", SkipResults, MaxResults }));
        return sliceOf(
          page.Handle.map((handle) => [handle.HandleId ?? "", unlessMalformed(() => readHandle(handle))]),
          page,
        );
      }),

    readHistory: (name) =>
      reading(async () => {
        const reply = await client.send({
          Action: "DomainDetailsQry",
          DomainNameFilter: [name],
          ShowHistory: true,
          FieldList: allFields,
        });
        const versions = replyOf(reply).Domain.flatMap((domain) => readDomain(domain) ?? []);
        return versions.sort((a, b) => (a.changed?.at.getTime() ?? 0) - (b.changed?.at.getTime() ?? 0));
      }),
  };
}
