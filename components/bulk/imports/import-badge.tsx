import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { ImportState } from "@/lib/bulk/imports/control-import";

const states: Record<ImportState, { label: string; tone: Tone }> = {
  reading: { label: "Reading", tone: "info" },
  checking: { label: "Checking", tone: "info" },
  previewed: { label: "Preview", tone: "neutral" },
  running: { label: "Running", tone: "info" },
  done: { label: "Finished", tone: "success" },
  stopped: { label: "Stopped", tone: "warning" },
  failed: { label: "Not readable", tone: "danger" },
};

export function ImportBadge({ state }: { state: ImportState }): ReactNode {
  return <Badge tone={states[state].tone}>{states[state].label}</Badge>;
}
