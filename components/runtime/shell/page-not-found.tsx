import { Compass } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

const toPortal = <ButtonLink href="/">Go to the portal</ButtonLink>;

export function PageNotFound({ wayOut = toPortal }: { wayOut?: ReactNode }): ReactNode {
  return (
    <EmptyState page icon={Compass} title="There is no such page" action={wayOut}>
      Check the address, or the link that brought you here.
    </EmptyState>
  );
}
