import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { redemptionOf } from "@/lib/portfolio/domains/redemption";
import type { DomainCardProps } from "./card-props";

export function CancelledNotice({ domain }: Pick<DomainCardProps, "domain">): ReactNode {
  const { stage, until } = redemptionOf(domain, domain.policy);
  const date = until && <NzDate value={until} />;
  switch (stage) {
    case "pendingRelease":
      return (
        <Notice tone="danger" title="Cancelled, and past restoring">
          <p>The registry will release it {date ? <>on {date}</> : "soon"}. Then anyone may register it.</p>
        </Notice>
      );
    case "pendingRestore":
      return (
        <Notice tone="warning" title="Being restored, and still out of the DNS">
          <p>
            The registry has been asked to restore it, and needs to accept a report{date && <> by {date}</>}.
            {!domain.operations.some(({ open }) => open) && " Rehita has none on its way: uncancel it to send one."}
          </p>
        </Notice>
      );
    case "redemption":
      return (
        <Notice tone="warning" title="Cancelled, and out of the DNS">
          <p>
            It was cancelled
            {domain.cancelledAt && (
              <>
                {" "}
                on <NzDate value={domain.cancelledAt} />
              </>
            )}
            , and can be restored {date ? <>until {date}</> : "for now"}. Then anyone may register it.
          </p>
        </Notice>
      );
  }
}
