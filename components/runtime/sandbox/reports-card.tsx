import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";

export function ReportsCard({ withStatement }: { withStatement: boolean }): ReactNode {
  return (
    <Card
      title="The EPP registry’s downloads"
      description="Give its list of our domains to a sync, and its statement to Billing."
    >
      <div className="flex flex-wrap gap-2">
        <ButtonLink icon={Download} href="/api/sandbox/domain-list" download>
          Domain list
        </ButtonLink>
        {withStatement && (
          <ButtonLink icon={Download} href="/api/sandbox/statement" download>
            Statement
          </ButtonLink>
        )}
      </div>
    </Card>
  );
}
