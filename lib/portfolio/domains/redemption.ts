import type { Grace } from "@/lib/registry/model";
import { daysLater } from "@/lib/registry/zone-calendar";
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
  policy: Pick<ZonePolicy, "restoreDays" | "timeZone">,
): Redemption {
  const { restoreDays } = policy;
  for (const stage of ["pendingRelease", "pendingRestore", "redemption"] as const) {
    const grace = graces?.find(({ kind }) => kind === stage);
    if (grace?.endsAt) return { stage, until: new Date(grace.endsAt) };
    if (grace && stage !== "redemption") return { stage, until: undefined };
  }
  if (restoreDays === 0) return { stage: "pendingRelease", until: undefined };
  return { stage: "redemption", until: cancelledAt ? daysLater(policy, cancelledAt, restoreDays) : undefined };
}

export const PAST_RESTORING = "Its time for restoring is over, and the registry is about to release it.";
