"use client";

import { Undo2 } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { formatDate } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { formatCents } from "@/lib/platform/money";
import type { RestorationQuote } from "@/lib/portfolio/domains/restore-domain";
import { describeTerm } from "@/lib/registry/names/terms";
import { uncancel } from "@/server/actions/portfolio/domains";
import { ConfirmWrite } from "./confirm-write";
import { Previewed } from "./previewed";

export function UncancelDialog({ name, unicodeName }: { name: string; unicodeName: string }): ReactNode {
  const router = useRouter();
  return (
    <Dialog
      onOpenChange={(open) => !open && router.refresh()}
      title={`Uncancel ${unicodeName}`}
      description="It comes back with the contacts and name servers that it had."
      trigger={
        <Button variant="primary" icon={Undo2}>
          Uncancel
        </Button>
      }
    >
      <Uncancelling name={name} />
    </Dialog>
  );
}

/** Goes in a dialog. */
export function Uncancelling({ name }: { name: string }): ReactNode {
  return (
    <Previewed<RestorationQuote> url={`/api/domains/${name}/restoration`}>
      {({ customerId, expiresAt, catchUp, refusal }) => {
        if (refusal) {
          return (
            <div className="space-y-4">
              <Notice tone="warning" title="It cannot be uncancelled">
                {refusal}
              </Notice>
              <DialogButtons close="Close" />
            </div>
          );
        }
        const quotedCents = catchUp?.price?.totalCents ?? 0;
        const price = catchUp?.price && formatCents(quotedCents);
        const label = catchUp
          ? `Uncancel until ${formatDate(catchUp.expiresAt)}${price ? ` for ${price}` : ""}`
          : "Uncancel at no charge";
        return (
          <ConfirmWrite
            name={name}
            action={(input) => uncancel({ ...input, quotedCents, quotedCustomerId: customerId })}
            label={label}
            doneTitle="The domain is active again"
          >
            {catchUp ? (
              <Notice tone="warning" title="The registry will renew it to catch up">
                <p>
                  It expired on <NzDate value={expiresAt} />. Within a day the registry renews it from that date for{" "}
                  {describeTerm(catchUp.termMonths)}
                  {price ? `, and the customer is charged ${price} with GST` : ", a term that the price list lacks"}.
                  {catchUp.feeCents && " That is a premium name’s price."} It then goes on renewing at each expiry.
                </p>
              </Notice>
            ) : (
              <p>
                It is paid until <NzDate value={expiresAt} />, so there is nothing to catch up.
              </p>
            )}
          </ConfirmWrite>
        );
      }}
    </Previewed>
  );
}
