"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError } from "@/components/ui/form/form";
import { GotThereFirst, SaveButton } from "@/components/ui/form/got-there-first";
import { type FormState, useActionForm } from "@/components/ui/form/use-action-form";
import { Link } from "@/components/ui/link";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";
import type { Comparison } from "@/lib/reconciliation/matching/invoice-total";
import type { Period } from "@/lib/reconciliation/matching/period";
import type { Reconciliation } from "@/lib/reconciliation/matching/read-reconciliation";
import { enterTotal } from "@/server/actions/reconciliation/matching";
import { periodHref } from "./period-href";

type Props = Pick<Reconciliation, "comparison" | "invoices"> & { period: Period; mayWrite: boolean };

export function InvoiceTotalCard({ period, comparison, invoices, mayWrite }: Props): ReactNode {
  const router = useRouter();
  const [was, setWas] = useState({
    total: comparison ? formatCents(comparison.cents) : "",
    withGst: comparison?.withGst ?? true,
  });
  const form: FormState<typeof was> = useActionForm({
    initial: was,
    async action({ total, withGst }) {
      const outcome = await enterTotal({ period, total, withGst, was, anyway: Boolean(form.errors.anyway) });
      if (outcome.ok) setWas({ total, withGst });
      return outcome;
    },
    onDone: () => router.refresh(),
  });
  const { connectionId, month } = period;
  return (
    <Card title="The registry’s invoice">
      <div className="space-y-4">
        {mayWrite && (
          <Form form={form} label="Compare the invoice" className="space-y-3">
            <TextField name="total" label="Invoice total" inputMode="decimal" />
            <CheckboxField name="withGst" label="It includes GST" />
            <GotThereFirst />
            <FormError />
            <SaveButton variant="secondary">Compare</SaveButton>
          </Form>
        )}
        {comparison && <Verdict comparison={comparison} agreeing={invoices.find(({ agrees }) => agrees)?.invoiceId} />}
        {!comparison && !mayWrite && <p className="text-muted">No total was entered.</p>}
        {month && invoices.length > 0 && (
          <div className="space-y-1.5">
            <p className="text-muted">This month’s lines are billed on:</p>
            <ul className="space-y-1.5">
              {invoices.map(({ invoiceId, cents }) => (
                <li key={invoiceId} className="flex justify-between gap-3">
                  <Link href={periodHref({ connectionId, invoiceId })} className="link wrap-anywhere">
                    Invoice {invoiceId}
                  </Link>
                  <Money cents={cents} />
                </li>
              ))}
            </ul>
          </div>
        )}
      </div>
    </Card>
  );
}

function Verdict({ comparison, agreeing }: { comparison: Comparison; agreeing: string | undefined }): ReactNode {
  const { cents, withGst, expectedCents, differenceCents } = comparison;
  const basis = withGst ? "with GST" : "without GST";
  if (differenceCents === 0) {
    return (
      <Notice tone="success" title="The invoice agrees">
        {formatCents(cents)} {basis}, to the cent.
      </Notice>
    );
  }
  return (
    <Notice
      tone="warning"
      title={`The invoice is ${formatCents(Math.abs(differenceCents))} ${differenceCents > 0 ? "more" : "less"}`}
    >
      <p>
        It says {formatCents(cents)}, and the lines come to {formatCents(expectedCents)} {basis}.
      </p>
      {agreeing && <p>It agrees with invoice {agreeing}, whose lines are not quite this month’s.</p>}
    </Notice>
  );
}
