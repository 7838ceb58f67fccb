import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { redemptionOf } from "@/lib/domains/redemption";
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
        <Notice title="Being restored">
          <p>
            The registry has been asked to restore it, and has not finished.{date && <> It will decide by {date}.</>}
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
