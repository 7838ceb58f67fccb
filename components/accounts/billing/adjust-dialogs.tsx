"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import { CustomerPicker, customerValues } from "@/components/accounts/customers/customer-picker";
import { Button } from "@/components/ui/button";
import { callAction } from "@/components/ui/form/call-action";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { CheckboxField, SelectField, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { formatDate } from "@/components/ui/format-date";
import { verbatim } from "@/components/ui/input";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Correctable } from "@/lib/accounts/billing/corrections";
import { formatPercent } from "@/lib/accounts/billing/typed-figures";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { formatCents, readDollars, shareOf } from "@/lib/platform/money";
import { adjust, quote, reverse } from "@/server/actions/accounts/charges";

type Direction = "credit" | "charge";

const directions = [
  { value: "credit", label: "Credit them" },
  { value: "charge", label: "Charge them" },
];

/** With no customer, it asks for one. */
export function AdjustDialog({ customer, size }: { customer?: CustomerSummary; size?: "sm" }): ReactNode {
  return (
    <FormDialog
      title={customer ? `Adjust the account of ${customer.name}` : "Add an adjustment"}
      description="It goes on their next invoice or credit note. It cannot be changed, but can be reversed under Charges."
      trigger={<Button size={size}>Add an adjustment</Button>}
      initial={{
        ...customerValues(customer),
        direction: "credit" as Direction,
        amount: "",
        domain: "",
        corrects: "",
        reason: "",
      }}
      action={adjust}
      submit="Add adjustment"
    >
      {!customer && <CustomerPicker />}
      <ChoiceField name="direction" label="Which way" options={directions} />
      <QuotedFields />
    </FormDialog>
  );
}

const describe = ({ description, invoice, chargedAt, leftCents }: Correctable): string =>
  `${invoice ?? formatDate(chargedAt)}, ${formatCents(leftCents)}: ${description}`;

function QuotedFields(): ReactNode {
  const typedDomain = useField<string>("domain").value;
  const query = {
    customerId: useField<string>("customerId").value,
    direction: useField<Direction>("direction").value,
    corrects: useField<string>("corrects").value,
    domain: useDebounced(typedDomain),
  };
  const cents = readDollars(useField<string>("amount").value);
  const quotedRate = useField<number | undefined>("quotedGstBasisPoints");
  // A refusal may be for a rate that has changed, so it is asked for again.
  const refusal = useField("").error;
  const { data, isPlaceholderData } = useQuery({
    queryKey: ["adjustment", query, refusal],
    queryFn: () => callAction(quote, query, { interrupt: false }),
    enabled: query.customerId !== "",
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const found = data?.ok ? data.result : undefined;
  const current = isPlaceholderData || query.domain !== typedDomain ? undefined : found;
  const rate = current?.gstBasisPoints;
  useEffect(() => {
    if (quotedRate.value !== rate) quotedRate.set(rate);
  }, [quotedRate, rate]);

  const choices = [
    { value: "", label: query.domain ? "Their last charge for the domain" : "No particular charge" },
    ...(found?.choices ?? []).map((charge) => ({ value: charge.id, label: describe(charge) })),
    ...(query.domain || query.corrects === "none" ? [{ value: "none", label: "No particular charge" }] : []),
  ];
  // The chosen charge stays on show when it no longer fits, so that it can be changed.
  if (!choices.some(({ value }) => value === query.corrects)) {
    choices.push({ value: query.corrects, label: "A charge that does not fit" });
  }
  const corrected = current?.corrected;
  const gstCents = corrected && corrected.leftCents === cents ? corrected.leftGstCents : shareOf(cents ?? 0, rate ?? 0);
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField name="amount" label="Amount without GST" inputMode="decimal" />
        <TextField name="domain" label="Domain" optional {...verbatim} />
      </div>
      {found?.warning && <CheckboxField name="otherOwner" label="Use it all the same" hint={found.warning} />}
      {query.direction === "credit" && (
        <SelectField
          name="corrects"
          label="Corrects"
          options={choices}
          hint={
            found?.corrected
              ? `${found.corrected.description}. The credit takes its GST rate.`
              : "With no charge, it takes their GST rate of today."
          }
        />
      )}
      <TextField name="reason" label="Reason" hint="The customer will see this." />
      <p aria-live="polite" className="rounded-lg border bg-sunken px-4 py-3 wrap-anywhere">
        {cents && cents > 0 && rate !== undefined ? (
          <>
            {formatCents(cents)} plus {formatCents(gstCents)} GST at {formatPercent(rate)} is a {query.direction} of{" "}
            <strong className="font-semibold">{formatCents(cents + gstCents)}</strong>.
          </>
        ) : (
          <span className="text-muted">{data && !data.ok ? data.message : "Its GST and total will show here."}</span>
        )}
      </p>
    </>
  );
}

interface Reversible {
  chargeId: string;
  reason: string;
  /** With GST. A credit is negative. */
  cents: number;
}

export function ReverseAdjustmentDialog({ chargeId, reason, cents }: Reversible): ReactNode {
  const amount = formatCents(Math.abs(cents));
  return (
    <FormDialog
      title="Reverse this adjustment?"
      description={`The customer is ${cents < 0 ? "charged" : "credited"} ${amount} with GST, dated today. Both lines stay on their account.`}
      trigger={
        <Button size="sm" aria-label={`Reverse: ${reason}`}>
          Reverse
        </Button>
      }
      initial={{ chargeId }}
      action={reverse}
      submit={`${cents < 0 ? "Charge" : "Credit"} ${amount}`}
    >
      <p className="font-medium wrap-anywhere">{reason}</p>
    </FormDialog>
  );
}
