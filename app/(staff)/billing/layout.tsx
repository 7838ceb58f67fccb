import type { ReactNode } from "react";
import { BillingTabs } from "@/components/billing/billing-tabs";

export default function BillingLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <BillingTabs />
      {children}
    </>
  );
}
