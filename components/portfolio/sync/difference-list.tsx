import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import { RowLink } from "@/components/ui/table";
import type { DifferenceKind } from "@/lib/platform/database";
import { differenceLabels, type DifferenceRow } from "@/lib/portfolio/sync/list-syncs";
import { FieldChanges } from "./field-changes";

const tones: Record<DifferenceKind, Tone> = {
  added: "success",
  changed: "info",
  transferredOut: "warning",
  released: "warning",
  deleted: "neutral",
  unreadable: "danger",
};

export function DifferenceList({ rows, mended }: { rows: DifferenceRow[]; mended: boolean }): ReactNode {
  return (
    <ul aria-label="Differences" className="divide-y">
      {rows.map(({ id, subject, name, kind, changes }) => {
        const isHandle = subject.startsWith("handle:");
        const path = `/${isHandle ? "handles" : "domains"}/${encodeURIComponent(subject.slice(subject.indexOf(":") + 1))}`;
        const hasPage = kind === "added" ? mended : kind !== "deleted" && kind !== "unreadable";
        return (
          <li key={id} className="space-y-1.5 px-4 py-2.5 sm:px-5">
            <div className="flex min-h-6 items-center justify-between gap-3">
              <p className="min-w-0 wrap-anywhere">
                {isHandle && <span className="text-muted">Handle </span>}
                {hasPage ? <RowLink href={path}>{name}</RowLink> : <span className="font-medium">{name}</span>}
              </p>
              <Badge tone={tones[kind]}>{differenceLabels[kind]}</Badge>
            </div>
            {kind === "unreadable" ? (
              <p className="wrap-anywhere text-muted">
                {changes[0]?.after ?? "The registry’s record lacks a status or a date, so ours was left as it is."}
              </p>
            ) : (
              <FieldChanges changes={changes} />
            )}
          </li>
        );
      })}
    </ul>
  );
}
