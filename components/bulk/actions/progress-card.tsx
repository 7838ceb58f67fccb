import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { BulkJobDetail } from "@/lib/bulk/actions/get-bulk-job";
import { formatCents } from "@/lib/platform/money";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { BulkProgress } from "./bulk-progress";
import { Figures } from "./figures";
import { RetryButton } from "./job-buttons";

function describeEnd({ state, counts, toDo, header: { stoppedByName } }: BulkJobDetail): string {
  if (state === "stopped") return `${stoppedByName} stopped it, with ${spellCount(counts.stopped, "domain")} not sent.`;
  return counts.failed > 0
    ? `Finished: ${spellNumber(counts.failed)} of ${spellCount(toDo, "domain")} failed.`
    : "All done.";
}

export function ProgressCard({ job, canWrite }: { job: BulkJobDetail; canWrite: boolean }): ReactNode {
  const { id, counts, inReview } = job;
  const { endedAt } = job.header;
  const retry = (rows: "failed" | "stopped", label: string, taken: string): ReactNode => {
    const earlier = job.retries.find(({ retriedState, startedAt }) => retriedState === rows && startedAt);
    if (earlier) return <ButtonLink href={`/bulk/${earlier.id}`}>{taken}</ButtonLink>;
    return (
      canWrite &&
      counts[rows] > 0 && (
        <RetryButton jobId={id} rows={rows}>
          {label}
        </RetryButton>
      )
    );
  };
  return (
    <Card
      title={endedAt ? "Result" : "Progress"}
      description={<span role="status">{endedAt && describeEnd(job)}</span>}
    >
      <div className="space-y-4">
        <Figures
          figures={{
            Done: counts.done,
            Failed: counts.failed || undefined,
            "Not sent": counts.stopped || undefined,
            "To go": endedAt ? undefined : counts.ready + counts.underWay,
            [job.action.type === "cancel" ? "Refunded, with GST" : "Charged, with GST"]:
              job.previewedCents === 0 ? undefined : formatCents(Math.abs(job.doneCents)),
          }}
        />
        <BulkProgress job={job} mayStop={canWrite} />
        {inReview > 0 && (
          <Notice
            tone="warning"
            title={`${spellCount(inReview, "write needs", "writes need")} review`}
            actions={
              <ButtonLink size="sm" href="/operations?state=review">
                Review
              </ButtonLink>
            }
          >
            The registry cannot say whether this was done. The job ends once someone has resolved it.
          </Notice>
        )}
        <div className="flex flex-wrap gap-2 empty:hidden">
          {endedAt && retry("failed", `Retry ${spellCount(counts.failed, "failure")}…`, "See the retry")}
          {endedAt && retry("stopped", "Preview the rest…", "See the rest")}
        </div>
      </div>
    </Card>
  );
}
