import type { RegistryHistory } from "@/lib/registry/history";
import type * as srs from "@/lib/registry/protocols/srs";
import { readDomain } from "./from-wire";
import { allFields, reading, replyOf } from "./reads";

export function srsHistory(client: srs.SrsClient): RegistryHistory {
  return {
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
