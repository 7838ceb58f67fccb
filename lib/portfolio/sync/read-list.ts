import type { Fields } from "@/lib/platform/files/columns";
import type { FileSource } from "@/lib/platform/files/file-source";
import { findLayout, requireColumns } from "@/lib/platform/files/find-layout";
import { nameCell, readRecords } from "@/lib/platform/files/read-records";
import { Problem } from "@/lib/platform/problem";
import { readDomainName } from "@/lib/registry/names/domain-name";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const fields: Fields<"name"> = {
  name: { label: "domain", headings: ["domain", "domain name", "domains", "domain names", "name"], required: true },
};

/** The names in a registry's list of our domains, each once and in its xn-- form. One bad row refuses the file. */
export async function readDomainList(source: FileSource, policies: ZonePolicy[]): Promise<string[]> {
  const layout = await findLayout(source, fields);
  requireColumns(layout, fields);
  const names = new Set<string>();
  for await (const { line, values, problem } of readRecords(source, layout)) {
    if (problem) throw new Problem(problem);
    const read = readDomainName(values.name ?? "", policies);
    if ("reason" in read) throw new Problem(`${nameCell(layout, line, "name")}: ${read.reason}`);
    names.add(read.name);
  }
  return [...names];
}
