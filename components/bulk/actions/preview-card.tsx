import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { TextLink } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import type { BulkJobDetail } from "@/lib/bulk/actions/get-bulk-job";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import { actionLabels } from "./action-labels";
import { BulkProgress } from "./bulk-progress";
import { Figures } from "./figures";
import { DiscardButton } from "./job-buttons";
import { StartForm } from "./start-form";

function startLabel({ action, title, previewedCents }: BulkJobDetail): string {
  const money = formatCents(Math.abs(previewedCents));
  if (previewedCents === 0) return title;
  return action.type === "cancel" ? `${title} and refund ${money}` : `${title}: ${money}`;
}

export function PreviewCard({
  job,
  stale,
  canWrite,
}: {
  job: BulkJobDetail;
  stale: boolean;
  canWrite: boolean;
}): ReactNode {
  const { id, action, counts, cautions } = job;
  const discard = canWrite && <DiscardButton jobId={id} />;
  if (job.state !== "ready") {
    return (
      <Card title="Preview">
        <BulkProgress job={job} mayStop={false} actions={discard} />
      </Card>
    );
  }

  const cancels = action.type === "cancel";
  const obstacle =
    (counts.ready === 0 && "Every name is skipped, so there is nothing to start. The list below says why.") ||
    (stale && "This preview is more than a day old, so it can no longer be started. Make a fresh one.");
  return (
    <Card title="Preview" description="Nothing has been changed yet.">
      <div className="space-y-4">
        <Figures
          figures={{
            [`To ${actionLabels[action.type].toLowerCase().replace(/^change .*/, "change")}`]: counts.ready,
            Skipped: counts.skipped || undefined,
            Repeats: counts.repeated || undefined,
            [cancels ? "Refund, with GST" : "Total, with GST"]: formatCents(Math.abs(job.previewedCents)),
          }}
        />
        {cautions > 0 && (
          <Notice tone="warning">
            <p>
              <TextLink href={`/bulk/${id}?show=cautions`} scroll={false}>
                {spellCount(cautions, "domain needs", "domains need")} a second look
              </TextLink>{" "}
              before you start.
            </p>
          </Notice>
        )}
        {obstacle ? (
          <>
            <Notice tone="neutral">{obstacle}</Notice>
            <div className="flex flex-wrap gap-2">{discard}</div>
          </>
        ) : (
          canWrite && (
            <StartForm jobId={id} reason={job.reason ?? ""} label={startLabel(job)} danger={cancels}>
              {discard}
            </StartForm>
          )
        )}
      </div>
    </Card>
  );
}
