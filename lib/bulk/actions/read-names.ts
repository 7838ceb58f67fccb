// The ways in which staff name the domains of a job.
import { z } from "zod";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import type { Actor } from "@/lib/platform/audit";
import type { Fields } from "@/lib/platform/files/columns";
import type { FileSource } from "@/lib/platform/files/file-source";
import { findLayout, type Layout, requireColumns } from "@/lib/platform/files/find-layout";
import { readRecords } from "@/lib/platform/files/read-records";
import { openUpload } from "@/lib/platform/files/uploads";
import { Problem } from "@/lib/platform/problem";
import { type DomainFilter, domainFilter, domainsMatching } from "@/lib/portfolio/domains/list-domains";
import { banWords } from "@/lib/portfolio/domains/registry-bans";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import type { GivenRow, NewBulkJob } from "./create-bulk-job";
import { readPastedList } from "./read-pasted-list";

export const bulkNames = z.discriminatedUnion("from", [
  z.object({
    from: z.enum(["list", "selection"]),
    text: z.string("Enter at least one name.").regex(/\S/, "Enter at least one name."),
  }),
  z.object({ from: z.literal("file"), uploadId: z.guid("Choose a file.") }),
  z.object({ from: z.literal("filter"), filter: domainFilter }),
]);

export type BulkNames = z.output<typeof bulkNames>;

const NAMES_PER_READ = 2_000;

const fields: Fields<"name" | "udai"> = {
  name: { label: "domain", headings: ["domain", "domain name", "domains", "domain names", "name"], required: true },
  udai: { label: "UDAI", headings: ["udai", "auth code", "authorisation code", "transfer code", "epp code"] },
};

export async function readNames(
  portal: Portal,
  actor: Actor,
  names: BulkNames,
  withCodes: boolean,
): Promise<Pick<NewBulkJob, "rows" | "source">> {
  if (names.from === "filter") {
    return { rows: matching(portal, names.filter), source: await describeFilter(portal, names.filter) };
  }
  if (names.from === "file") {
    const file = await openUpload(portal, actor, names.uploadId);
    const layout = await findLayout(file, fields);
    requireColumns(layout, { ...fields, udai: { ...fields.udai, required: withCodes } });
    return { rows: inFile(file, layout), source: [`The file ${file.name}`, ...layout.notes].join(". ") };
  }
  const source = names.from === "list" ? "A pasted list" : "A selection from the domain list";
  return { rows: readPastedList(names.text, { withCodes }), source };
}

async function* inFile(file: FileSource, layout: Layout<"name" | "udai">): AsyncGenerator<GivenRow> {
  for await (const { line, values, problem } of readRecords(file, layout)) {
    if (problem) throw new Problem(problem);
    yield { name: values.name ?? "", udai: values.udai, line };
  }
}

async function* matching({ db, clock }: Portal, filter: DomainFilter): AsyncGenerator<GivenRow> {
  const where = await domainsMatching(db, filter, await clock.now());
  for (let last: string | undefined = ""; last !== undefined;) {
    const page: GivenRow[] = await db.domain.findMany({
      where: { AND: [where, { name: { gt: last } }] },
      select: { name: true },
      orderBy: { name: "asc" },
      take: NAMES_PER_READ,
    });
    yield* page;
    last = page.at(-1)?.name;
  }
}

const statusWords: Record<DomainFilter["status"], string> = {
  held: "Every domain with us",
  active: "Every active domain",
  cancelled: "Every cancelled domain",
  locked: "Every locked domain",
  gone: "Every domain that has left us",
  all: "Every domain, past and present",
};

/** Such as "Every active domain, ending in .co.nz, expiring within 30 days". */
export async function describeFilter(portal: Portal, filter: DomainFilter): Promise<string> {
  const { status, q, ending, customer, expiresWithin, cancelledFor, atExpiry } = filter;
  const whose = customer && customer !== "none" && (await getCustomerSummary(portal, customer));
  return [
    statusWords[status],
    filter.ban &&
      (filter.ban === "any" ? "restricted by the registry" : `marked “${banWords[filter.ban].name}” by the registry`),
    q?.trim() && `matching “${q.trim().slice(0, 100)}”`,
    ending && `ending in .${unicodeOf(ending)}`,
    customer && (customer === "none" ? "with no customer" : `of ${whose ? whose.name : "an unknown customer"}`),
    expiresWithin && `expiring within ${expiresWithin} days`,
    cancelledFor && `cancelled at least ${cancelledFor} days ago`,
    filter.releasedWithin && `due for release within ${filter.releasedWithin} days`,
    atExpiry && `set to ${atExpiry}`,
  ]
    .filter(Boolean)
    .join(", ");
}
