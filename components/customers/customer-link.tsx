import Link from "next/link";
import type { ReactNode } from "react";

/** A customer in a table's cell, quieter than the row's own link. */
export function CustomerLink({ customer }: { customer: { id: string; name: string } | null }): ReactNode {
  return (
    <span className="line-clamp-1 wrap-anywhere text-muted">
      {customer ? (
        <Link
          href={`/customers/${customer.id}`}
          prefetch={false}
          className="rounded-xs underline-offset-2 -outline-offset-2 hover:text-accent hover:underline"
        >
          {customer.name}
        </Link>
      ) : (
        "No customer"
      )}
    </span>
  );
}
