import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { BulkJobView } from "@/lib/bulk/actions/get-bulk-job";
import { spellNumber } from "@/lib/platform/spell-count";

const states: Record<BulkJobView["state"], { label: string; tone: Tone }> = {
  checking: { label: "Checking", tone: "neutral" },
  ready: { label: "Preview", tone: "neutral" },
  running: { label: "Running", tone: "info" },
  stopping: { label: "Stopping", tone: "warning" },
  stopped: { label: "Stopped", tone: "warning" },
  finished: { label: "Finished", tone: "success" },
};

export function JobBadge({ job: { state, counts } }: { job: BulkJobView }): ReactNode {
  if (state === "finished" && counts.failed > 0) {
    return <Badge tone="danger">{spellNumber(counts.failed)} failed</Badge>;
  }
  return <Badge tone={states[state].tone}>{states[state].label}</Badge>;
}
