import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { HistoryCard, RulesCard, SourceCard } from "@/components/registry/zones/zone-cards";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/office/access/permissions";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { getZone } from "@/lib/registry/zones/get-zone";
import { storedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Zones" };

export default async function ZonesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [zones, query] = await Promise.all([fromDatabase(storedZones), readQuery(searchParams)]);
  const chosen = zones.find(({ name }) => name === (query.zone ?? name));
  if (!chosen && zones.length > 0) notFound();
  const zone = chosen && (await getZone(portal, chosen));

  return (
    <>
      <PageHeader title="Zones" description="The rules that forms and checks follow in each zone that you sell." />
      {zones.length > 1 && (
        <Tabs
          label="Zones"
          tabs={zones.map(({ name }) => ({
            label: `.${unicodeOf(name)}`,
            href: href("/zones", { zone: name }),
            current: name === chosen?.name,
          }))}
        />
      )}
      {zone ? (
        <div key={zone.name} className="space-y-4">
          <SourceCard zone={zone} mayRead={can(role, "sync:run")} />
          <div className="grid gap-4 xl:grid-cols-2">
            {zone.groups.map((group) => (
              <RulesCard key={group.title} zone={zone.name} group={group} mayOverride={can(role, "settings:write")} />
            ))}
          </div>
          <HistoryCard history={zone.history} />
        </div>
      ) : (
        <NoRegistry />
      )}
    </>
  );
}
