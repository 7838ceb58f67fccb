import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

/** Detail that is one click away. */
export function Disclosure({
  summary,
  open,
  children,
}: {
  summary: ReactNode;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <details open={open} className="[&[open]>summary>svg]:rotate-90">
      <summary className="flex min-h-6 w-fit list-none items-center gap-1 rounded-sm font-medium text-muted hover:text-ink">
        <ChevronRight aria-hidden className="size-3.5 shrink-0 transition-transform" />
        {summary}
      </summary>
      <div className="mt-2">{children}</div>
    </details>
  );
}
