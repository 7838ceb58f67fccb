import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";

/** A customer in a table's cell, quieter than the row's own link. */
export function CustomerLink({ customer }: { customer: { id: string; name: string } | null }): ReactNode {
  if (!customer) return <span className="line-clamp-1 text-muted">No customer</span>;
  return (
    <Link
      href={`/customers/${customer.id}`}
      // The border makes a target of 24 px. Padding would show the top of the clamped line.
      className="-my-0.5 line-clamp-1 w-fit rounded-xs border-y-2 border-transparent wrap-anywhere text-muted underline-offset-2 hover:text-accent hover:underline"
    >
      {customer.name}
    </Link>
  );
}
