import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { NameFinder } from "@/components/portfolio/find/name-finder";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Find a name" };

export default async function FindPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const zones = (await fromDatabase(servedZones)).map(({ policy }) => policy.zone);
  const { q } = await readQuery(searchParams);
  return (
    <div className="max-w-3xl">
      <PageHeader title="Find a name" description="Asks the registry as you type." />
      {zones.length > 0 ? <NameFinder key={q} zones={zones} canWrite={can(role, "domains:write")} /> : <NoRegistry />}
    </div>
  );
}
