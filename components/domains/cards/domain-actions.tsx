import type { ReactNode } from "react";
import { CancelDialog } from "@/components/domains/edit/cancel-dialog";
import { NewCodeDialog } from "@/components/domains/edit/new-code-dialog";
import { UncancelDialog } from "@/components/domains/edit/uncancel-dialog";
import { RenewDialog } from "@/components/domains/renew-dialog";
import { hasCodes } from "@/lib/domains/code-words";
import { redemptionOf } from "@/lib/domains/redemption";
import type { DomainCardProps } from "./card-props";

export function DomainActions({ domain, canWrite }: DomainCardProps): ReactNode {
  if (!canWrite || domain.lockedAt || domain.transferWaiting) return null;
  const { name, unicodeName, clientLocks, policy } = domain;
  const named = { name, unicodeName, clientLocks };
  const active = domain.status === "active";
  const restorable = !active && redemptionOf(domain, policy).stage === "redemption";
  return (
    <>
      {active && <CancelDialog {...named} restorable={policy.restoreDays > 0} />}
      {hasCodes(policy.transferCode) && (active || policy.can.transferCancelled) && (
        <NewCodeDialog {...named} code={policy.transferCode} />
      )}
      {active && <RenewDialog {...named} />}
      {restorable && <UncancelDialog name={name} unicodeName={unicodeName} />}
    </>
  );
}
