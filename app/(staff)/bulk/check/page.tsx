import type { Metadata } from "next";
import type { ReactNode } from "react";
import { getPortal } from "@/app/_server/portal";
import { requireStaff } from "@/app/_server/require-staff";
import { ListChecker } from "@/components/bulk/actions/list-checker";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { servedZones } from "@/lib/registry/zones/served-zones";

export const metadata: Metadata = { title: "Check a list of names" };

export default async function CheckPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const [zone] = await servedZones(getPortal().db);
  return (
    <>
      <PageHeader title="Check a list of names" back={{ href: "/bulk", label: "Bulk jobs" }} />
      {zone ? <ListChecker policy={zone.policy} canWrite={can(role, "domains:write")} /> : <NoRegistry />}
    </>
  );
}
