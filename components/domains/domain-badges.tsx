import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { Domain, DomainStatus } from "@/lib/platform/database";

const statuses: Record<DomainStatus, { label: string; tone: Tone }> = {
  active: { label: "Active", tone: "success" },
  cancelled: { label: "Cancelled", tone: "danger" },
  transferredOut: { label: "Transferred out", tone: "neutral" },
  released: { label: "Released", tone: "neutral" },
};

export function DomainBadges({
  domain,
}: {
  domain: Pick<Domain, "status" | "lockedAt" | "delegated" | "atExpiry"> & { transferWaiting?: boolean };
}): ReactNode {
  const { label, tone } = statuses[domain.status];
  const active = domain.status === "active";
  return (
    <span className="inline-flex flex-wrap gap-1 align-middle">
      <Badge tone={tone}>{label}</Badge>
      {domain.lockedAt && tone !== "neutral" && <Badge tone="warning">Locked</Badge>}
      {active && domain.atExpiry === "cancel" && <Badge tone="warning">Will cancel</Badge>}
      {domain.transferWaiting && <Badge tone="warning">Transfer asked for</Badge>}
      {active && !domain.delegated && <Badge>Not in DNS</Badge>}
    </span>
  );
}
