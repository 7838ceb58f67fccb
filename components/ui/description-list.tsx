import type { ReactNode } from "react";

export function DescriptionList({ children }: { children: ReactNode }): ReactNode {
  return (
    <dl className="grid grid-cols-[fit-content(45%)_minmax(0,1fr)] gap-x-4 gap-y-2.5 sm:grid-cols-[minmax(6rem,max-content)_minmax(0,1fr)] sm:gap-x-6">
      {children}
    </dl>
  );
}

/** One row. It is left out when there is nothing to say. */
export function Description({ term, children }: { term: string; children: ReactNode }): ReactNode {
  if (children === null || children === undefined || children === false || children === "") return null;
  return (
    <>
      <dt className="text-muted">{term}</dt>
      <dd className="wrap-anywhere">{children}</dd>
    </>
  );
}
