import type { ReactNode } from "react";
import { Button, ButtonLink } from "./button";

interface Props {
  /** Such as "312 domains". */
  summary: ReactNode;
  /** Addresses that carry a keyset cursor, where there is such a page. */
  previous?: string | null;
  next?: string | null;
  previousLabel?: string;
  nextLabel?: string;
}

export function Pager({ summary, previous, next, previousLabel = "Previous", nextLabel = "Next" }: Props): ReactNode {
  return (
    <div className="flex min-h-12 items-center justify-between gap-3 border-t px-4 py-2 sm:px-5">
      <p role="status" className="text-muted tabular-nums">
        {summary}
      </p>
      {(previous || next) && (
        <nav aria-label="Pages" className="flex gap-2">
          <Step href={previous} label={previousLabel} />
          <Step href={next} label={nextLabel} />
        </nav>
      )}
    </div>
  );
}

function Step({ href, label }: { href: string | null | undefined; label: string }): ReactNode {
  return href ? (
    <ButtonLink size="sm" href={href}>
      {label}
    </ButtonLink>
  ) : (
    <Button size="sm" disabled>
      {label}
    </Button>
  );
}
