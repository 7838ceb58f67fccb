import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { OperationState } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";
import { describeRefusal } from "@/lib/registry/writes";

export const operationStates: Record<OperationState, { label: string; tone: Tone }> = {
  queued: { label: "Queued", tone: "info" },
  sent: { label: "Sent", tone: "info" },
  unknown: { label: "Confirming", tone: "warning" },
  pending: { label: "Pending at the registry", tone: "info" },
  review: { label: "Needs review", tone: "warning" },
  done: { label: "Done", tone: "success" },
  refused: { label: "Not done", tone: "danger" },
};

export function OperationBadge({ state, fault }: { state: OperationState; fault?: Fault | null }): ReactNode {
  const { tone, label } = operationStates[state];
  return <Badge tone={tone}>{state === "refused" ? describeRefusal(fault) : label}</Badge>;
}
