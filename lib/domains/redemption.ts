import { addDays } from "@/lib/platform/calendar";
import type { Grace } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** Where a cancelled domain stands on its way to release. */
interface Redemption {
  stage: "redemption" | "pendingRestore" | "pendingRelease";
  /** When this stage ends, if that is known. */
  until: Date | undefined;
}

interface Cancelled {
  graces?: Grace[] | null;
  cancelledAt?: Date | null;
}

export function redemptionOf(
  { graces, cancelledAt }: Cancelled,
  { restoreDays }: Pick<ZonePolicy, "restoreDays">,
): Redemption {
  for (const stage of ["pendingRelease", "pendingRestore", "redemption"] as const) {
    const grace = graces?.find(({ kind }) => kind === stage);
    if (grace?.endsAt) return { stage, until: new Date(grace.endsAt) };
    if (grace && stage !== "redemption") return { stage, until: undefined };
  }
  if (restoreDays === 0) return { stage: "pendingRelease", until: undefined };
  return { stage: "redemption", until: cancelledAt ? addDays(cancelledAt, restoreDays) : undefined };
}

export const PAST_RESTORING = "Its time for restoring is over, and the registry is about to release it.";
