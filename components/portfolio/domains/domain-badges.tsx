import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { Domain, DomainStatus } from "@/lib/platform/database";
import { bansOf, banWords, isBanned, isDelegated, isWhollyLocked } from "@/lib/portfolio/domains/registry-bans";

const statuses: Record<DomainStatus, { label: string; tone: Tone }> = {
  active: { label: "Active", tone: "success" },
  cancelled: { label: "Cancelled", tone: "danger" },
  transferredOut: { label: "Transferred out", tone: "neutral" },
  released: { label: "Released", tone: "neutral" },
};

export function DomainBadges({
  domain,
}: {
  domain: Pick<Domain, "status" | "lockedAt" | "registryBans" | "delegated" | "atExpiry"> & {
    transferWaiting?: boolean;
  };
}): ReactNode {
  const { label, tone } = statuses[domain.status];
  const active = domain.status === "active";
  const onHold = active && isBanned(domain, "hold");
  const locked = tone !== "neutral" && isWhollyLocked(domain);
  const bans = active && !locked ? bansOf(domain).filter((ban) => ban !== "hold") : [];
  return (
    <span className="inline-flex flex-wrap gap-1 align-middle">
      {onHold ? <Badge tone="danger">{banWords.hold.name}</Badge> : <Badge tone={tone}>{label}</Badge>}
      {locked && <Badge tone="warning">Locked</Badge>}
      {bans.map((ban) => (
        <Badge key={ban} tone="warning">
          {banWords[ban].name}
        </Badge>
      ))}
      {active && domain.atExpiry === "cancel" && <Badge tone="warning">Will cancel</Badge>}
      {domain.transferWaiting && <Badge tone="warning">Transfer asked for</Badge>}
      {active && !isDelegated(domain) && <Badge>Not in DNS</Badge>}
    </span>
  );
}
