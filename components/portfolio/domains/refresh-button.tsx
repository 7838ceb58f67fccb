"use client";

import { type ReactNode, useState } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { refresh } from "@/server/actions/portfolio/domains";

export function RefreshButton({ name }: { name: string }): ReactNode {
  const [fresh, setFresh] = useState(false);
  const action: typeof refresh = async (input) => {
    setFresh(false);
    const outcome = await refresh(input);
    setFresh(outcome.ok);
    return outcome;
  };
  return (
    <>
      <ActionButton size="sm" action={action} input={{ name }}>
        Refresh from the registry
      </ActionButton>
      <span aria-live="polite" className="self-center text-xs text-muted">
        {fresh && "Refreshed"}
      </span>
    </>
  );
}
