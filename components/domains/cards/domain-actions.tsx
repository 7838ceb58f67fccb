import type { ReactNode } from "react";
import { CancelDialog } from "@/components/domains/edit/cancel-dialog";
import { NewCodeDialog } from "@/components/domains/edit/new-code-dialog";
import { UncancelDialog } from "@/components/domains/edit/uncancel-dialog";
import { RenewDialog } from "@/components/domains/renew-dialog";
import type { DomainCardProps } from "./card-props";

export function DomainActions({ domain, canWrite }: DomainCardProps): ReactNode {
  if (!canWrite || domain.lockedAt) return null;
  const named = { name: domain.name, unicodeName: domain.unicodeName };
  const active = domain.status === "active";
  return (
    <>
      {active && <CancelDialog {...named} />}
      <NewCodeDialog {...named} code={domain.policy.transferCode} />
      {active ? <RenewDialog {...named} /> : <UncancelDialog {...named} />}
    </>
  );
}
