"use client";

import { SearchX } from "lucide-react";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function HandleNotFound(): ReactNode {
  // The segment arrives still encoded.
  const { handleId } = useParams<{ handleId: string }>();
  const actions = (
    <>
      <ButtonLink href={`/audit?subject=handle:${handleId}`}>See its history</ButtonLink>
      <ButtonLink href="/handles">All handles</ButtonLink>
    </>
  );
  return (
    <EmptyState page icon={SearchX} title="There is no such handle" action={actions}>
      It may have been deleted.
    </EmptyState>
  );
}
