import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

/** Doubts about what has been typed, which stop nothing. It stays on the page while empty, so that what it gains is announced. */
export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return (
    <div aria-live="polite">
      {warnings.map((warning) => (
        <p key={warning} className="mt-1 flex gap-1.5 text-[0.8125rem] wrap-anywhere text-warning">
          <TriangleAlert aria-hidden className="mt-0.5 size-3.5 shrink-0" />
          {warning}
        </p>
      ))}
    </div>
  );
}
