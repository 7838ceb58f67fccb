"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { SelectField, TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import type { PriceListName } from "@/lib/accounts/billing/set-price";
import type { Shown } from "@/lib/platform/stale-edit";
import { describeTerm } from "@/lib/registry/names/terms";
import { saveGstRate, savePrice } from "@/server/actions/accounts/prices";

const lists = [
  { value: "retail", label: "Retail", hint: "What customers pay, before any discount." },
  { value: "wholesale", label: "Wholesale", hint: "What the registry charges you." },
];

export function SetPriceDialog(props: { zone: string; terms: number[]; today: string; was: Shown }): ReactNode {
  const { zone, terms, today, was } = props;
  return (
    <FormDialog
      title={`Set a price for .${zone}`}
      description="Nothing that has been charged already will change."
      trigger={
        <Button variant="primary" icon={Plus}>
          Set a price
        </Button>
      }
      initial={{
        list: "retail" as PriceListName,
        zone,
        termMonths: terms.includes(12) ? 12 : (terms[0] ?? 12),
        cents: "",
        from: today,
      }}
      was={was}
      action={savePrice}
      submit="Save price"
    >
      <ChoiceField name="list" label="List" options={lists} />
      <div className="grid gap-4 sm:grid-cols-2">
        <SelectField
          name="termMonths"
          label="Term"
          options={terms.map((value) => ({ value, label: describeTerm(value) }))}
        />
        <TextField name="cents" label="Price without GST" inputMode="decimal" />
      </div>
      <TextField
        name="from"
        label="Starts on"
        type="date"
        min={today}
        hint="Today’s date starts it now, and a later one at midnight in New Zealand."
      />
    </FormDialog>
  );
}

export function SetGstDialog({ today, was }: { today: string; was: Shown }): ReactNode {
  return (
    <FormDialog
      title="Change the GST rate"
      description="Each charge keeps the rate of its own day, and so does its refund."
      trigger={<Button size="sm">Change the rate</Button>}
      initial={{ basisPoints: "", from: "" }}
      was={was}
      action={saveGstRate}
      submit="Save rate"
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField name="basisPoints" label="Rate (%)" inputMode="decimal" />
        <TextField name="from" label="Starts on" type="date" min={today} />
      </div>
    </FormDialog>
  );
}
