import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import type { SyncPhase, SyncRun } from "@/lib/platform/database";
import { spellCount } from "@/lib/platform/spell-count";
import { stop } from "@/server/actions/portfolio/sync";

const phases: Record<SyncPhase, string> = {
  handles: "Checking handles",
  domains: "Checking domains",
  missingHandles: "Looking up handles that were not listed",
  missingDomains: "Looking up domains that were not listed",
};

export function describeChecked({ domains, handles }: SyncRun): string {
  return `${spellCount(domains, "domain")} and ${spellCount(handles, "handle")}`;
}

export function SyncProgress({ run, mayStop }: { run: SyncRun; mayStop: boolean }): ReactNode {
  const done = run.domains + run.handles;
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div>
          <p className="font-medium">
            {run.expected === null ? "Starting" : phases[run.phase]}
            {run.reportOnly && ", as a report only"}…
          </p>
          <p className="text-muted tabular-nums">
            {describeChecked(run)} checked, {spellCount(run.differences, "difference")}. You can leave this page.
          </p>
        </div>
        {mayStop && (
          <ActionButton action={stop} input={{ id: run.id }}>
            Stop
          </ActionButton>
        )}
      </div>
      <Progress label="Sync" value={done} max={Math.max(run.expected ?? 0, done, 1)} />
      {run.failure && (
        <Notice tone="warning" title="The sync is held up">
          <p>{run.failure} It will carry on from where it stopped.</p>
        </Notice>
      )}
      <LiveRefresh />
    </div>
  );
}
