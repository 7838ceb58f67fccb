import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { ActionButton } from "@/components/ui/form/action-button";
import type { Customer } from "@/lib/platform/database";
import { setSelfService } from "@/server/actions/accounts/customers";

export function SelfServiceCard({ customer, canChange }: { customer: Customer; canChange: boolean }): ReactNode {
  const { id: customerId, email, selfService } = customer;
  return (
    <Card>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <p className="min-w-0 flex-1 basis-64 wrap-anywhere text-muted">
          <span className="font-medium text-ink">Self-service is {selfService ? "on" : "off"}.</span>{" "}
          {selfService
            ? "Whoever reads this customer’s mail can sign in, change their domains and get UDAIs."
            : "Allow it only if the address is the holder’s own, and not a reseller’s."}
        </p>
        {canChange && (
          <ActionButton size="sm" action={setSelfService} input={{ customerId, email, allowed: !selfService }}>
            {selfService ? "Withdraw self-service" : "Allow self-service"}
          </ActionButton>
        )}
      </div>
    </Card>
  );
}
