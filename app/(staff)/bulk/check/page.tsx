import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ListChecker } from "@/components/bulk/actions/list-checker";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Check a list of names" };

export default async function CheckPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const [zone] = await fromDatabase(servedZones);
  return (
    <>
      <PageHeader title="Check a list of names" back={{ href: "/bulk", label: "Bulk jobs" }} />
      {zone ? <ListChecker policy={zone.policy} canWrite={can(role, "domains:write")} /> : <NoRegistry />}
    </>
  );
}
