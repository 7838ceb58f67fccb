"use client";

import { useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { useOperation } from "@/components/registry/operations/use-operation";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { QueryFailed } from "@/components/ui/query-failed";
import { RowsSkeleton } from "@/components/ui/skeleton";
import { TakeFocus } from "@/components/ui/take-focus";
import type { RenewalQuote } from "@/lib/portfolio/domains/quote-terms";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { type LockedDomain, LockNotice } from "./edit/lock-notice";
import { Uncancelling } from "./edit/uncancel-dialog";
import { RenewForm } from "./renew-form";

export function RenewDialog({ unicodeName, ...domain }: LockedDomain & { unicodeName: string }): ReactNode {
  const router = useRouter();
  return (
    <Dialog
      onOpenChange={(open) => !open && router.refresh()}
      title={`Renew ${unicodeName}`}
      description="The term is added to the present expiry."
      trigger={
        <Button variant="primary" icon={RefreshCw}>
          Renew
        </Button>
      }
    >
      <LockNotice domain={domain} lock="renew" />
      <Renewal name={domain.name} />
    </Dialog>
  );
}

// The quote is fetched as the dialog opens, since somebody may have renewed while the page sat there. It then
// stands still, so that a retry names the same expiry.
function Renewal({ name }: { name: string }): ReactNode {
  const query = useQuery({
    queryKey: ["renewal", name],
    queryFn: ({ signal }) =>
      fetchJson<{ quote: RenewalQuote; underWay?: OperationView }>(`/api/domains/${name}/renewal`, signal),
    gcTime: 0,
    refetchOnReconnect: false,
  });
  if (!query.data) {
    return query.error ? (
      <QueryFailed title="The price could not be fetched" query={query} />
    ) : (
      <RowsSkeleton label="Fetching the price" rows={4} />
    );
  }
  const { quote, underWay } = query.data;
  if (underWay) return <RenewalResult first={underWay} earlier />;
  if (quote.cancelled) {
    return (
      <div className="space-y-4">
        <Notice tone="warning" title="It has been cancelled, so it cannot be renewed">
          Uncancel it first.
        </Notice>
        <Uncancelling name={name} />
      </div>
    );
  }
  if (quote.terms.length === 0) {
    return (
      <div className="space-y-4">
        <Notice title="No term can be added">
          <p>
            It expires on <NzDate value={quote.currentExpiry} />.{" "}
            {quote.refusal ??
              "Either that is as far ahead as the registry allows, or the price list has no term that fits."}
          </p>
        </Notice>
        <DialogButtons close="Close" />
      </div>
    );
  }
  return (
    <RenewForm quote={quote} requote={query.refetch} result={(operation) => <RenewalResult first={operation} />} />
  );
}

function RenewalResult({ first, earlier }: { first: OperationView; earlier?: boolean }): ReactNode {
  const operation = useOperation(first) ?? first;
  const router = useRouter();
  useEffect(() => router.refresh(), [router, operation.open]);
  return (
    <TakeFocus>
      {earlier && <p>{operation.actorName} has already asked for a renewal.</p>}
      <OperationNotice operation={operation} doneTitle="Renewed">
        {operation.expiresAt && (
          <p>
            It now expires on <NzDate value={operation.expiresAt} />.
          </p>
        )}
      </OperationNotice>
      <DialogButtons close="Back to the domain" />
    </TakeFocus>
  );
}
