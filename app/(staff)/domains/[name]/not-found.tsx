"use client";

import { SearchX } from "lucide-react";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function DomainNotFound(): ReactNode {
  // The segment arrives still encoded.
  const { name } = useParams<{ name: string }>();
  const actions = (
    <>
      <ButtonLink href={`/find?q=${name}`} variant="primary">
        Look for it at the registry
      </ButtonLink>
      <ButtonLink href="/domains">All domains</ButtonLink>
    </>
  );
  return (
    <EmptyState page icon={SearchX} title="That domain is not with us" action={actions}>
      It may be free to register, or be with another registrar.
    </EmptyState>
  );
}
