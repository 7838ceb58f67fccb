import { Tag } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { GstCard, ZonePriceCards } from "@/components/accounts/billing/price-cards";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { listPrices } from "@/lib/accounts/billing/list-prices";
import { can } from "@/lib/office/access/permissions";
import { nzDate } from "@/lib/platform/calendar";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Prices" };

export default async function PricesPage(): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  const portal = getPortal();
  const { zones, gst } = await listPrices(portal);
  const editing = { canWrite: can(role, "billing:write"), today: nzDate(await portal.clock.now()) };
  return (
    <>
      <PageHeader
        title="Prices"
        description="Without GST, unless it says otherwise. A customer’s discount is set on their own page."
      />
      <div className="space-y-4">
        {zones.length === 0 && (
          <Card>
            <EmptyState icon={Tag} title="There is nothing to price yet">
              Each zone gets a price list when its registry is connected.
            </EmptyState>
          </Card>
        )}
        {zones.map((prices) => (
          <ZonePriceCards key={prices.zone} prices={prices} {...editing} />
        ))}
        <GstCard rates={gst} {...editing} />
      </div>
    </>
  );
}
