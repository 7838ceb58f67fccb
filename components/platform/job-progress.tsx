import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import type { Job } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";
import { stop } from "@/server/actions/platform/jobs";

interface Props {
  job: Omit<Job, "input" | "result">;
  mayStop: boolean;
  /** What it has done so far, in place of the bare count. */
  children?: ReactNode;
  /** Buttons to go beside Stop. */
  actions?: ReactNode;
  /** A form follows it, so the page is not refreshed. These words say what leaving would do. */
  followed?: string;
  /** Between refreshes of the page. */
  seconds?: number;
}

/** Shows a job while it runs, and keeps its page current. How it ended is for the page to say. */
export function JobProgress({ job, mayStop, children, actions, followed, seconds = 1 }: Props): ReactNode {
  const { id, title, stage, done, total, stoppedByName, failure } = job;
  if (job.state !== "running") return null;
  const count =
    total === null ? done > 0 && `${spellNumber(done)} so far.` : `${spellNumber(done)} of ${spellNumber(total)}.`;
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div role="status" className="min-w-0">
          <p className="font-medium">{stoppedByName ? "Stopping" : (stage ?? "Starting")}…</p>
          <p className="text-muted tabular-nums">
            {children ?? count}{" "}
            {stoppedByName
              ? "Nothing more is begun, and what is under way is being finished."
              : (followed ?? "You can leave this page.")}
          </p>
        </div>
        <div className="flex flex-wrap gap-2">
          {actions}
          {mayStop && !stoppedByName && (
            <ActionButton variant="danger" action={stop} input={{ id }}>
              Stop
            </ActionButton>
          )}
        </div>
      </div>
      <Progress label={title} value={total === null ? 0 : done} max={Math.max(total ?? 0, done, 1)} />
      {failure && (
        <Notice tone="warning" title="It is held up, and will carry on by itself">
          {failure}
        </Notice>
      )}
      {!followed && <LiveRefresh seconds={seconds} />}
    </div>
  );
}
