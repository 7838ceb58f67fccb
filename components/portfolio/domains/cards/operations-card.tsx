import type { ReactNode } from "react";
import { OperationsTable } from "@/components/registry/operations/operations-table";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { href } from "@/lib/platform/href";
import type { DomainCardProps } from "./card-props";

export function OperationsCard({ domain: { name, operations } }: DomainCardProps): ReactNode {
  if (operations.length === 0) return null;
  const all = (
    <ButtonLink size="sm" href={href("/operations", { subject: `domain:${name}` })}>
      See all
    </ButtonLink>
  );
  return (
    <Card flush title="Latest operations" actions={all}>
      <OperationsTable operations={operations} />
    </Card>
  );
}
