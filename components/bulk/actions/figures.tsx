import type { ReactNode } from "react";
import { spellNumber } from "@/lib/platform/spell-count";

/** A few large numbers, side by side. One that is undefined is left out. */
export function Figures({ figures }: { figures: Record<string, number | string | undefined> }): ReactNode {
  return (
    <dl className="flex flex-wrap gap-x-10 gap-y-3">
      {Object.entries(figures).map(
        ([label, value]) =>
          value !== undefined && (
            <div key={label}>
              <dt className="text-muted">{label}</dt>
              <dd className="text-2xl font-semibold tracking-tight tabular-nums">
                {typeof value === "number" ? spellNumber(value) : value}
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}
