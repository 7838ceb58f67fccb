import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Change } from "@/lib/platform/change";

/** Each field as Rehita had it, and as the registry has it. */
export function FieldChanges({ changes }: { changes: Change[] }): ReactNode {
  if (changes.length === 0) return null;
  return (
    <dl className="grid gap-x-4 gap-y-1 sm:grid-cols-[9rem_minmax(0,1fr)]">
      {changes.map(({ field, before, after }) => (
        <div key={field} className="contents">
          <dt className="text-muted max-sm:text-xs">{field}</dt>
          <dd className="flex flex-wrap items-start gap-x-2 wrap-anywhere whitespace-pre-line">
            <span className="text-muted">{before ?? "None"}</span>
            <ArrowRight role="img" aria-label="became" className="mt-1 size-3.5 shrink-0 text-muted" />
            <span className="font-medium">{after ?? "None"}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
