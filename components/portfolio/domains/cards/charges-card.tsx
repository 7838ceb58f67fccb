import type { ReactNode } from "react";
import { ChargesTable } from "@/components/accounts/billing/charges-table";
import { Card } from "@/components/ui/card";
import type { DomainCardProps } from "./card-props";

export function ChargesCard({ domain: { charges } }: DomainCardProps): ReactNode {
  return (
    <Card title="Latest charges" flush={charges.length > 0}>
      {charges.length > 0 ? (
        <ChargesTable charges={charges} />
      ) : (
        <p className="text-muted">Nothing has been charged.</p>
      )}
    </Card>
  );
}
