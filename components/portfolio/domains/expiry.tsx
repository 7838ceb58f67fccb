import type { ReactNode } from "react";
import { daysBetween, formatDaysAway } from "@/components/ui/format-date";
import { NzDate } from "@/components/ui/nz-date";
import type { Domain } from "@/lib/platform/database";

const SOON_DAYS = 30;

/** The expiry date, and how far off it is once that matters. */
export function Expiry({
  domain,
  now,
  time,
}: {
  domain: Pick<Domain, "expiresAt" | "status">;
  now: Date;
  time?: boolean;
}): ReactNode {
  const days = daysBetween(now, domain.expiresAt);
  return (
    <span className="inline-flex flex-wrap items-baseline gap-x-2 max-sm:flex-col">
      <NzDate value={domain.expiresAt} time={time} />
      {domain.status === "active" && days <= SOON_DAYS && (
        <span className="text-xs whitespace-nowrap text-warning">{formatDaysAway(days)}</span>
      )}
    </span>
  );
}
