"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Tabs } from "@/components/ui/tabs";

const sections = {
  statements: "Registry statements",
  charges: "Charges",
  invoices: "Invoices",
  export: "Xero",
  reports: "Reports",
  prices: "Prices",
  settings: "Setup",
};

export function BillingTabs(): ReactNode {
  const section = usePathname().split("/")[2] ?? "";
  const tabs = [
    { label: "Reconciliation", href: "/billing", current: !(section in sections) },
    ...Object.entries(sections).map(([slug, label]) => ({
      label,
      href: `/billing/${slug}`,
      current: slug === section,
    })),
  ];
  return (
    <div className="-mt-3 mb-6 *:flex-wrap *:gap-y-0 print:hidden">
      <Tabs label="Billing" tabs={tabs} />
    </div>
  );
}
