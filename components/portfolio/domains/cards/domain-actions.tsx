import type { ReactNode } from "react";
import { CancelDialog } from "@/components/portfolio/domains/edit/cancel-dialog";
import { NewCodeDialog } from "@/components/portfolio/domains/edit/new-code-dialog";
import { UncancelDialog } from "@/components/portfolio/domains/edit/uncancel-dialog";
import { RenewDialog } from "@/components/portfolio/domains/renew-dialog";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { redemptionOf } from "@/lib/portfolio/domains/redemption";
import { isBanned } from "@/lib/portfolio/domains/registry-bans";
import type { DomainCardProps } from "./card-props";

export function DomainActions({ domain, canWrite }: DomainCardProps): ReactNode {
  if (!canWrite || domain.transferWaiting) return null;
  const { name, unicodeName, clientLocks, policy } = domain;
  const named = { name, unicodeName, clientLocks };
  const active = domain.status === "active";
  // A restore that waits for its report can be finished by uncancelling again.
  const restorable = !active && !domain.lockedAt && redemptionOf(domain, policy).stage !== "pendingRelease";
  return (
    <>
      {active && !isBanned(domain, "delete") && <CancelDialog {...named} restorable={policy.restoreDays > 0} />}
      {hasCodes(policy.transferCode) && !isBanned(domain, "update") && (active || policy.can.transferCancelled) && (
        <NewCodeDialog {...named} code={policy.transferCode} cannotMove={isBanned(domain, "transfer")} />
      )}
      {active && !isBanned(domain, "renew") && <RenewDialog {...named} />}
      {restorable && <UncancelDialog name={name} unicodeName={unicodeName} />}
    </>
  );
}
