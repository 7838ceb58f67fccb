import clsx from "clsx";
import type { ReactNode } from "react";

function Skeleton({ className }: { className: string }): ReactNode {
  return <div aria-hidden className={clsx("animate-pulse rounded-md bg-hover", className)} />;
}

export function RowsSkeleton({ label, rows = 5 }: { label: string; rows?: number }): ReactNode {
  return (
    <div role="status" aria-label={label} className="divide-y">
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="flex h-12 items-center justify-between px-5">
          <Skeleton className="h-4 w-2/5" />
          <Skeleton className="h-4 w-16" />
        </div>
      ))}
    </div>
  );
}

/** For a loading.tsx. */
export function PageSkeleton(): ReactNode {
  return (
    <>
      <Skeleton className="h-8 w-56" />
      <Skeleton className="mt-2 mb-6 h-4 w-72 max-w-full" />
      <div className="rounded-lg border bg-surface">
        <RowsSkeleton label="Loading" />
      </div>
    </>
  );
}
