import type { ReactNode } from "react";
import { JobProgress } from "@/components/platform/job-progress";
import { spellCount } from "@/lib/platform/spell-count";
import type { Sync } from "@/lib/portfolio/sync/list-syncs";

export function describeChecked({ domains, handles }: Sync): string {
  return `${spellCount(domains, "domain")} and ${spellCount(handles, "handle")}`;
}

export function SyncProgress({ run, mayStop }: { run: Sync; mayStop: boolean }): ReactNode {
  return (
    <JobProgress job={run.job} mayStop={mayStop}>
      {describeChecked(run)} checked, {spellCount(run.differences, "difference")}.
    </JobProgress>
  );
}
