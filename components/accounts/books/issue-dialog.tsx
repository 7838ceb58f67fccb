"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { useJob } from "@/components/platform/use-job";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import type { Issued } from "@/lib/accounts/books/issue-invoices";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import { issue } from "@/server/actions/accounts/invoices";
import { wasRefused } from "@/server/outcome";

const IF_CUT_SHORT = "Whatever it has issued stands, and the next run takes up the rest.";

interface Props {
  today: string;
  /** Everyone, if left out. */
  customerId?: string;
  variant?: "primary";
  size?: "sm";
}

export function IssueDialog({ today, customerId, ...look }: Props): ReactNode {
  return (
    <Dialog
      title="Issue invoices"
      description={`${customerId ? "This" : "Each"} customer gets an invoice for their charges that are not on one, and a credit note for their credits. These are dated today, and cannot be changed or removed.`}
      trigger={<Button {...look}>Issue invoices</Button>}
    >
      <IssueForm today={today} customerId={customerId} />
    </Dialog>
  );
}

function IssueForm({ today, customerId }: Props): ReactNode {
  const router = useRouter();
  const [issued, setIssued] = useState<Issued>();
  const { follow, progress } = useJob(`It carries on if you leave. ${IF_CUT_SHORT}`);
  const form = useActionForm({
    initial: { through: today, customerId },
    async action(values) {
      const started = await issue(values);
      const outcome = await follow(started);
      if (!started.ok || outcome.ok) return outcome;
      router.refresh();
      return wasRefused(outcome) ? { ...outcome, message: `${outcome.message} ${IF_CUT_SHORT}` } : outcome;
    },
    onDone(result) {
      setIssued(result);
      router.refresh();
    },
  });
  if (issued) {
    const { invoices, creditNotes, totalCents } = issued;
    return (
      <TakeFocus>
        {invoices + creditNotes === 0 ? (
          <Notice title="There was nothing to issue">Every charge up to that date is on a document already.</Notice>
        ) : (
          <Notice
            tone="success"
            title={`Issued ${spellCount(invoices, "invoice")} and ${spellCount(creditNotes, "credit note")}`}
          >
            They come to {formatCents(totalCents)} with GST. Nothing has been mailed.
          </Notice>
        )}
        <DialogButtons close="Done" />
      </TakeFocus>
    );
  }
  return (
    <Form form={form} label="Issue invoices">
      <TextField name="through" label="Charges up to and including" type="date" max={today} />
      {progress}
      <FormError />
      <DialogButtons>
        <SubmitButton>Issue</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
