import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { CopyButton } from "@/components/ui/copy-button";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { NzDate } from "@/components/ui/nz-date";
import { keyHealth } from "@/lib/portfolio/connections/key-expiry";
import type { KeyFacts } from "@/lib/registry/connection-setup";

const statuses = {
  expired: "Expired",
  revoked: "Revoked",
  legacy: "Too weak",
  unusable: "Cannot sign",
  requested: "No certificate yet",
};

export function KeyDetails({
  facts,
  now,
  exportable,
}: {
  facts: KeyFacts;
  now: Date;
  exportable?: boolean;
}): ReactNode {
  const { fingerprint, userId, algorithm, createdAt, expiresAt, status, publicHalf, file } = facts;
  return (
    <div className="space-y-3">
      <DescriptionList>
        <Description term="Fingerprint">
          <code className="font-mono text-[0.8125rem]">{fingerprint.replace(/(.{4})(?=.)/g, "$1 ")}</code>
        </Description>
        <Description term="Name">{userId}</Description>
        <Description term="Kind">
          {algorithm}, made <NzDate value={createdAt} />
        </Description>
        <Description term="Expires">
          {expiresAt ? <NzDate value={expiresAt} /> : status !== "requested" && "Never"}{" "}
          {keyHealth(facts, now) === "expiring" && <Badge tone="warning">Expires soon</Badge>}
          {status !== "valid" && <Badge tone={status === "requested" ? "warning" : "danger"}>{statuses[status]}</Badge>}
        </Description>
      </DescriptionList>
      {exportable && (
        <div className="flex flex-wrap items-center gap-3">
          <a
            download={file.name}
            href={`data:${file.type},${encodeURIComponent(publicHalf)}`}
            className="inline-flex min-h-7 items-center gap-1.5 link"
          >
            <Download aria-hidden className="size-4" />
            Download {file.label}
          </a>
          <CopyButton text={publicHalf} label={file.label} />
        </div>
      )}
    </div>
  );
}
