import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { OperationState } from "@/lib/platform/database";

export const operationStates: Record<OperationState, { label: string; tone: Tone }> = {
  queued: { label: "Queued", tone: "info" },
  sent: { label: "Sent", tone: "info" },
  unknown: { label: "Confirming", tone: "warning" },
  pending: { label: "Pending at the registry", tone: "info" },
  review: { label: "Needs review", tone: "warning" },
  done: { label: "Done", tone: "success" },
  refused: { label: "Not done", tone: "danger" },
};

export function OperationBadge({ state }: { state: OperationState }): ReactNode {
  return <Badge tone={operationStates[state].tone}>{operationStates[state].label}</Badge>;
}
