import type { ReactNode } from "react";
import { BillingTabs } from "@/components/accounts/billing/billing-tabs";

export default function BillingLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <BillingTabs />
      {children}
    </>
  );
}
