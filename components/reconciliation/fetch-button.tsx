"use client";

import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { fetchCharges } from "@/app/(staff)/billing/reconcile/actions";
import { ActionButton } from "@/components/form/action-button";
import type { FetchInput } from "@/lib/reconciliation/fetch-ledger";

export function FetchButton({ input }: { input: FetchInput }): ReactNode {
  return (
    <ActionButton action={fetchCharges} input={input} icon={RefreshCw}>
      Fetch now
    </ActionButton>
  );
}
