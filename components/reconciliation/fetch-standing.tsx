import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import type { Ledger } from "@/lib/reconciliation/period";

export function LastFetched({ ledger: { fetchedAt } }: { ledger: Ledger }): ReactNode {
  if (!fetchedAt) return "Its charges have not been fetched yet.";
  return (
    <>
      Last fetched <NzDate value={fetchedAt} time />.
    </>
  );
}

export function FetchFailure({ ledger: { name, failure } }: { ledger: Ledger }): ReactNode {
  if (!failure) return null;
  return (
    <Notice tone="warning" title={`The last fetch from ${name} failed`}>
      <p>{failure} What was fetched before is still here.</p>
    </Notice>
  );
}
