import type { ReactNode } from "react";
import { IssuedCode } from "@/components/operations/issued-code";
import { OperationNotice } from "@/components/operations/operation-notice";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { addDays } from "@/lib/platform/calendar";
import type { DomainCardProps } from "./card-props";

/** Whatever staff should know before they read on. */
export function DomainNotices({ domain, canWrite }: DomainCardProps): ReactNode {
  const { status, held, lockedAt, cancelledAt, operations, policy } = domain;
  const open = operations.filter((operation) => operation.open).reverse();
  return (
    <>
      {open.map((operation) => (
        <OperationNotice key={operation.id} operation={operation} />
      ))}
      {open.length > 0 && <LiveRefresh />}
      {!held && (
        <Notice
          tone="neutral"
          title={status === "released" ? "This name has been released" : "This domain has moved to another registrar"}
        >
          What follows is how it stood when it was last with us.
        </Notice>
      )}
      {held && lockedAt && (
        <Notice tone="warning" title="Locked by the registry">
          <p>
            It has been locked since <NzDate value={lockedAt} />. Nothing can be changed until the registry unlocks it.
          </p>
        </Notice>
      )}
      {status === "cancelled" && cancelledAt && (
        <Notice tone="warning" title="Cancelled, and out of the DNS">
          <p>
            It was cancelled on <NzDate value={cancelledAt} />, and can be restored until{" "}
            <NzDate value={addDays(cancelledAt, policy.restoreDays)} />. Then anyone may register it.
          </p>
        </Notice>
      )}
      {canWrite && <IssuedCode operationId={operations.find(({ hasCodeToShow }) => hasCodeToShow)?.id} />}
    </>
  );
}
