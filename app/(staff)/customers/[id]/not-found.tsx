import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function CustomerNotFound(): ReactNode {
  return (
    <EmptyState
      page
      icon={SearchX}
      title="There is no such customer"
      action={<ButtonLink href="/customers">All customers</ButtonLink>}
    >
      The link may have been cut short.
    </EmptyState>
  );
}
