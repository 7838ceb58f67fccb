import type { Metadata } from "next";
import type { ReactNode } from "react";
import { actionTypes } from "@/components/bulk/actions/action-labels";
import type { FixedNames } from "@/components/bulk/actions/names-card";
import { NewJobForm } from "@/components/bulk/actions/new-job-form";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { PageHeader } from "@/components/ui/page-header";
import { describeFilter } from "@/lib/bulk/actions/read-names";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { domainFilter, domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "New bulk job" };

async function fixedNames(portal: Portal, query: Record<string, string | undefined>): Promise<FixedNames | undefined> {
  if (query.names) {
    const names = query.names.split(",").map(unicodeOf);
    const summary = `${spellCount(names.length, "domain")} selected`;
    return { names: { from: "selection", text: names.join("\n") }, summary, detail: names.join(", ") };
  }
  if (query.from !== "filter") return undefined;
  const filter = domainFilter.parse(query);
  const { total } = await listDomains(portal, domainListQuery.parse(filter));
  const detail = `${await describeFilter(portal, filter)}.`;
  return { names: { from: "filter", filter }, summary: `${spellCount(total, "domain")} in this filter`, detail };
}

export default async function NewJobPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("domains:write");
  const portal = getPortal();
  const query = await readQuery(searchParams);
  const [[zone], fixed] = await Promise.all([fromDatabase(servedZones), fixedNames(portal, query)]);
  const toList = { href: href("/domains", domainFilter.parse(query)), label: "Domains" };
  return (
    <>
      <PageHeader title="New bulk job" back={fixed ? toList : { href: "/bulk", label: "Bulk jobs" }} />
      {zone ? (
        <NewJobForm
          policy={zone.policy}
          fixed={fixed}
          type={actionTypes.find((type) => type === query.action) ?? "renew"}
        />
      ) : (
        <NoRegistry />
      )}
    </>
  );
}
