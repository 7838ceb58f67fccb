import type { ReactNode } from "react";
import { NotAsAsked } from "@/components/portfolio/domains/edit/write-result";
import { WaitingNotice } from "@/components/portfolio/transfers/waiting-notice";
import { IssuedCode } from "@/components/registry/operations/issued-code";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { addDays } from "@/lib/platform/calendar";
import { spellList } from "@/lib/platform/spell-count";
import { pendingWords } from "@/lib/portfolio/domains/registry-bans";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { BansNotice } from "./bans-notice";
import { CancelledNotice } from "./cancelled-notice";
import type { DomainCardProps } from "./card-props";

/** After that it is only in the timeline, as it may have been mended at the registry. */
const DIFFERENCE_SHOWN_DAYS = 7;

/** Whatever staff should know before they read on. */
export function DomainNotices({ domain, now, canWrite }: DomainCardProps): ReactNode {
  const { status, held, transfer, operations, policy } = domain;
  const open = operations.filter((operation) => operation.open).reverse();
  const lastDone = (wanted: string): OperationView | undefined =>
    operations.find(({ kind, state }) => kind === wanted && state === "done");
  const lastEdit = lastDone("domain.update");
  return (
    <>
      {open.map((operation) => (
        <OperationNotice key={operation.id} operation={operation} />
      ))}
      {open.length > 0 && <LiveRefresh />}
      {(transfer || domain.transferWaiting) && (
        <WaitingNotice name={domain.name} transfer={transfer} mayAnswer={canWrite} />
      )}
      {held && lastEdit?.fault && now < addDays(new Date(lastEdit.createdAt), DIFFERENCE_SHOWN_DAYS) && (
        <NotAsAsked operation={lastEdit} />
      )}
      {status === "active" && domain.expiresAt <= now && (
        <Notice title="Its expiry has passed, and it is still active">
          {domain.registryTermMonths === 0
            ? "The registry will cancel it in its next nightly run, unless it is renewed first."
            : "The registry renews it in its nightly run, and may have done so already. There is no need to renew it by hand."}
        </Notice>
      )}
      {!held && (
        <Notice
          tone="neutral"
          title={status === "released" ? "This name has been released" : "This domain has moved to another registrar"}
        >
          What follows is how it stood when it was last with us.
        </Notice>
      )}
      {held && <BansNotice domain={domain} />}
      {held && open.length === 0 && domain.pendingActions.length > 0 && (
        <Notice title="Pending at the registry">
          The registry has yet to complete its {spellList(domain.pendingActions.map((action) => pendingWords[action]))},
          and may refuse other changes until it has.
        </Notice>
      )}
      {status === "cancelled" && <CancelledNotice domain={domain} />}
      {canWrite && (
        <IssuedCode
          label={policy.transferCode.label}
          key={lastDone("domain.udai.issue")?.id}
          operationId={operations.find(({ hasCodeToShow }) => hasCodeToShow)?.id}
        />
      )}
    </>
  );
}
