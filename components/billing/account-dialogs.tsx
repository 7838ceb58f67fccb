"use client";

import type { ReactNode } from "react";
import { adjust } from "@/app/(staff)/billing/charges/actions";
import { saveCustomerRate } from "@/app/(staff)/billing/prices/actions";
import { CustomerPicker, customerValues } from "@/components/customers/customer-picker";
import { ChoiceField } from "@/components/form/choice-field";
import { CheckboxField, TextField } from "@/components/form/fields";
import { useField } from "@/components/form/form";
import { FormDialog } from "@/components/settings/form-dialog";
import { Button } from "@/components/ui/button";
import { verbatim } from "@/components/ui/input";
import type { CustomerRate } from "@/lib/billing/customer-rates";
import type { CustomerSummary } from "@/lib/customers/search-customers";

const directions = [
  { value: "credit", label: "Credit them" },
  { value: "charge", label: "Charge them" },
];

/** With no customer, it asks for one. */
export function AdjustDialog({ customer, size }: { customer?: CustomerSummary; size?: "sm" }): ReactNode {
  return (
    <FormDialog
      title={customer ? `Adjust the account of ${customer.name}` : "Add an adjustment"}
      description="It goes on their next invoice or credit note. It cannot be changed, only put right by another."
      trigger={<Button size={size}>Add an adjustment</Button>}
      initial={{
        ...customerValues(customer),
        direction: "credit" as "credit" | "charge",
        amount: "",
        domain: "",
        reason: "",
      }}
      action={adjust}
      submit="Add adjustment"
    >
      {!customer && <CustomerPicker />}
      <ChoiceField name="direction" label="Which way" options={directions} />
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField name="amount" label="Amount without GST" inputMode="decimal" hint="GST is added at their rate." />
        <TextField name="domain" label="Domain" optional hint="A credit names its last invoice." {...verbatim} />
      </div>
      <TextField name="reason" label="Reason" hint="The customer will see this." />
    </FormDialog>
  );
}

function Evidence(): ReactNode {
  const hint = "Two things that show it, such as their billing address and their bank’s country.";
  return useField<boolean>("zeroRated").value && <TextField name="evidence" label="Evidence" hint={hint} />;
}

export function CustomerRateDialog({ customerId, rate }: { customerId: string; rate: CustomerRate }): ReactNode {
  return (
    <FormDialog
      title="Discount and GST"
      description="This holds from now on. Nothing that has been charged already will change."
      trigger={<Button size="sm">Discount and GST</Button>}
      initial={{
        customerId,
        discount: String(rate.discountBasisPoints / 100),
        zeroRated: rate.zeroRatingEvidence !== null,
        evidence: rate.zeroRatingEvidence ?? "",
      }}
      action={saveCustomerRate}
      submit="Save"
    >
      <TextField name="discount" label="Discount (%)" inputMode="decimal" hint="Off every retail price." />
      <CheckboxField
        name="zeroRated"
        label="Charge GST at 0%"
        hint="Only for a customer who is not resident, and is outside New Zealand."
      />
      <Evidence />
    </FormDialog>
  );
}
