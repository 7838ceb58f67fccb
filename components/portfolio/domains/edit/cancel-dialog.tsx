"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import type { Json } from "@/components/runtime/shell/fetch-json";
import { Button } from "@/components/ui/button";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { Dialog } from "@/components/ui/dialog";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import type { CancellationQuote } from "@/lib/portfolio/domains/quote-cancellation";
import { describeTerm } from "@/lib/registry/names/terms";
import { cancel } from "@/server/actions/portfolio/domains";
import { wasRefused } from "@/server/outcome";
import { HostUsersNotice } from "./host-users-notice";
import { type LockedDomain, LockNotice } from "./lock-notice";
import { Previewed } from "./previewed";
import { WriteResult } from "./write-result";

interface Props extends LockedDomain {
  unicodeName: string;
  /** Its zone keeps a cancelled name for a time. */
  restorable: boolean;
}

export function CancelDialog(domain: Props): ReactNode {
  const { name, unicodeName } = domain;
  const router = useRouter();
  return (
    <Dialog
      onOpenChange={(open) => !open && router.refresh()}
      title={`Cancel ${unicodeName}`}
      description="It leaves the DNS, so its website and mail stop. To use up the time that is paid for, set it to cancel at expiry instead."
      trigger={<Button variant="danger">Cancel the domain</Button>}
    >
      <Previewed<CancellationQuote> url={`/api/domains/${name}/cancellation`}>
        {(preview) => <CancelForm domain={domain} preview={preview} />}
      </Previewed>
    </Dialog>
  );
}

function CancelForm({ domain, preview }: { domain: Props; preview: Json<CancellationQuote> }): ReactNode {
  const { name, restorable } = domain;
  const { freesName, refundCents, expiresAt, hostUsers } = preview;
  const write = useWriteForm({
    initial: { reason: "", understood: false },
    async action({ key, reason, understood }) {
      const message = "Tick this to give up the name.";
      if (freesName && !understood) return { ok: false, code: "invalid", message, fields: { understood: message } };
      const quoted = { freesName, refundCents, expiresAt, hostUsers };
      return cancel({ key, name, reason, quoted, quotedCustomerId: preview.customerId });
    },
  });
  const { form, accepted, refused } = write;
  // What stopped it may be that these figures are out of date.
  const queries = useQueryClient();
  const stopped = refused?.id ?? (form.failure && wasRefused(form.failure) && form.failure);
  useEffect(() => {
    if (stopped) void queries.invalidateQueries({ queryKey: ["preview"] });
  }, [stopped, queries]);
  if (accepted) return <WriteResult operation={accepted} doneTitle="The domain is cancelled" />;
  return (
    <WriteDialogForm write={write} label="Cancel the domain" submit="Cancel it now" close="Keep the domain" danger>
      <LockNotice domain={domain} lock="delete" />
      <Outcome preview={preview} />
      <HostUsersNotice users={hostUsers} />
      {freesName && (
        <Notice tone="warning" title="This cannot be undone">
          <p>
            {restorable ? "The domain is in its registration grace" : "This registry keeps no cancelled name"}, so the
            name is freed at once, and anyone may register it.
          </p>
          <CheckboxField name="understood" label="Give up the name for good" />
        </Notice>
      )}
      <TextField
        name="reason"
        label="Reason"
        optional
        hint="Kept in the timeline, and sent to a registry that takes one."
      />
    </WriteDialogForm>
  );
}

function Outcome({ preview }: { preview: Json<CancellationQuote> }): ReactNode {
  const { freesName, undoUntil, undoCents, refunds, refundCents, expiresAt, currentExpiry, expiryIsCertain } = preview;
  const creditedCents = refunds.reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, -refundCents);
  const goesBack = !freesName && expiresAt < currentExpiry;
  return (
    <div className="space-y-3 rounded-lg border bg-sunken p-4">
      <DescriptionList>
        <Description term="Refund">
          {refunds.length > 0 ? (
            <>
              <Money cents={refundCents} /> with GST
            </>
          ) : goesBack ? (
            "None: the renewal that is undone was not charged here."
          ) : (
            "None: no charge is in its grace period."
          )}
          {refunds.map(({ id, kind, termMonths, chargedAt }) => (
            <p key={id} className="text-xs text-muted">
              {kind === "registration" ? "Registered" : kind === "adjustment" ? "Charged" : "Renewed"} for{" "}
              {describeTerm(termMonths)} on <NzDate value={chargedAt} />
            </p>
          ))}
          {creditedCents > 0 && (
            <p className="text-xs text-muted">
              Less <Money cents={creditedCents} /> that was credited already
            </p>
          )}
        </Description>
        {goesBack && (
          <Description term="Expiry goes back to">
            {!expiryIsCertain && "Probably "}
            <NzDate value={expiresAt} />
            <p className="text-xs text-muted">
              From <NzDate value={currentExpiry} />
              {!expiryIsCertain && ". Rehita did not make the last renewal, and the registry does not give its term."}
            </p>
          </Description>
        )}
        {undoUntil && (
          <Description term="Can be undone until">
            <NzDate value={undoUntil} time />
            {undoCents !== undefined && (
              <p className="text-xs text-muted">
                That renews it, for <Money cents={undoCents} /> with GST at today’s price.
              </p>
            )}
          </Description>
        )}
      </DescriptionList>
      {!preview.isFresh && (
        <p className="text-xs text-muted">
          The registry could not be asked, so this is from its last answer. It is checked again before it is sent.
        </p>
      )}
    </div>
  );
}
