"use client";

import { FileUp, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { ActionButton } from "@/components/ui/form/action-button";
import type { FetchInput } from "@/lib/reconciliation/matching/fetch-ledger";
import { fetchCharges } from "@/server/actions/reconciliation/matching";

export function FetchButton({ input, fetches }: { input: FetchInput; fetches: boolean }): ReactNode {
  if (!fetches) {
    return (
      <ButtonLink href={`/billing/statements?connection=${input.connectionId}`} icon={FileUp}>
        Import its statement
      </ButtonLink>
    );
  }
  return (
    <ActionButton action={fetchCharges} input={input} icon={RefreshCw}>
      Fetch now
    </ActionButton>
  );
}
