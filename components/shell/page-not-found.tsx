import { Compass } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export function PageNotFound(): ReactNode {
  return (
    <EmptyState
      page
      icon={Compass}
      title="There is no such page"
      action={<ButtonLink href="/">Go to the portal</ButtonLink>}
    >
      Check the address, or the link that brought you here.
    </EmptyState>
  );
}
