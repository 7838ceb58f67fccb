"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { FormDialog } from "@/components/ui/form/form-dialog";
import type { CustomerRate } from "@/lib/accounts/billing/customer-rates";
import { saveCustomerRate } from "@/server/actions/accounts/prices";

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
      was={{ discountBasisPoints: rate.discountBasisPoints, zeroRatingEvidence: rate.zeroRatingEvidence }}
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
