import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import type { Ledger } from "@/lib/reconciliation/matching/period";

export function LastFetched({ ledger: { fetches, fetchedAt, known, knownUntil } }: { ledger: Ledger }): ReactNode {
  if (!fetches && !knownUntil) return "Its charges come from statements, and none has been imported yet.";
  if (!fetches && knownUntil) {
    return (
      <>
        Its statements reach to <NzDate value={knownUntil} time />
        {known.length > 1 ? ", with gaps." : "."}
      </>
    );
  }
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
