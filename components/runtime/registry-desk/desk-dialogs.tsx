"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { TextareaField, TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { Shown } from "@/lib/platform/stale-edit";
import { addRegistrar, setParameter, setPrice } from "@/server/actions/runtime/registry-desk";

export function AddRegistrarDialog({ freeId }: { freeId: number }): ReactNode {
  return (
    <FormDialog
      title="Add a registrar"
      description="It gets a registrar’s usual roles, and can send requests signed with this key straight away."
      trigger={<Button icon={Plus}>Add a registrar</Button>}
      initial={{ id: String(freeId), name: "", email: "", publicKey: "" }}
      action={addRegistrar}
      submit="Add registrar"
      wide
    >
      <div className="grid gap-4 sm:grid-cols-[1fr_8rem]">
        <TextField name="name" label="Name" />
        <TextField name="id" label="Registrar id" inputMode="numeric" />
      </div>
      <TextField {...verbatim} name="email" label="Email" type="email" />
      <TextareaField name="publicKey" label="Public key" rows={7} hint="The output of gpg --armor --export." />
    </FormDialog>
  );
}

export function RegistryPriceDialog({ today, was }: { today: string; was: Shown }): ReactNode {
  return (
    <FormDialog
      title="Change the registry’s price"
      description="Set the same wholesale price under Billing, or reconciliation will show the difference."
      trigger={<Button>Change the price</Button>}
      initial={{ cents: "", from: today }}
      was={was}
      action={setPrice}
      submit="Save price"
    >
      <TextField name="cents" label="Price for a month, without GST" inputMode="decimal" />
      <TextField
        name="from"
        label="Starts on"
        type="date"
        min={today}
        hint="Today’s date starts it now. A later one starts it at midnight in New Zealand."
      />
    </FormDialog>
  );
}

export function ParameterDialog({ name, value, unit }: { name: string; value: string; unit?: string }): ReactNode {
  return (
    <FormDialog
      title={name}
      description="It applies at once, to every registrar. The portal’s own rules for the zone do not follow it."
      trigger={
        <Button size="sm" variant="ghost" aria-label={`Change ${name}`}>
          Change
        </Button>
      }
      initial={{ name, value }}
      was={{ value }}
      action={setParameter}
      submit="Save parameter"
    >
      <TextField name="value" label={unit ? `Value, in ${unit}` : "Value"} />
    </FormDialog>
  );
}
