"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { blankContact, ContactFields } from "@/components/registry/contacts/contact-fields";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import { Button, ButtonLink } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/form/fields";
import { verbatim } from "@/components/ui/input";
import { TakeFocus } from "@/components/ui/take-focus";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import type { HandleHome } from "@/lib/portfolio/handles/list-handle-homes";
import { underOneName } from "@/lib/registry/contacts/holder";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { createHandle } from "@/server/actions/portfolio/handles";
import { HandleWrite } from "./handle-write";
import { PrivacyField } from "./privacy-field";

interface Props {
  customer?: CustomerSummary;
  homes: HandleHome[];
}

/** With a customer, the handle is theirs and starts from their details. */
export function NewHandleDialog({ customer, homes }: Props): ReactNode {
  return (
    <Dialog
      wide
      title="New handle"
      description={
        customer
          ? `A contact at the registry, for ${customer.name}.`
          : "A contact at the registry that belongs to no customer. To make one for a customer, start from their page."
      }
      trigger={
        <Button variant={customer ? "secondary" : "primary"} icon={Plus}>
          New handle
        </Button>
      }
    >
      <NewHandleForm homes={homes} customer={customer} />
    </Dialog>
  );
}

function NewHandleForm({ customer, homes }: Props): ReactNode {
  const oneName = homes.every((home) => home.oneName);
  const contact = customer ? typedContact(oneName ? underOneName(customer) : customer) : blankContact;
  const write = useWriteForm({
    initial: { customerId: customer?.id, contact, handleId: "", privacy: false, zone: homes[0]?.zone },
    action: createHandle,
  });
  const { form, accepted } = write;
  const home = homes.find(({ zone }) => zone === form.values.zone);
  if (accepted) {
    return (
      <TakeFocus>
        <HandleWrite first={accepted} doneTitle={`The handle ${accepted.handleId} is ready`} />
        <DialogButtons close="Done">
          {!accepted.open && (
            <ButtonLink variant="primary" href={`/handles/${accepted.handleId}`}>
              Open the handle
            </ButtonLink>
          )}
        </DialogButtons>
      </TakeFocus>
    );
  }
  return (
    <WriteDialogForm write={write} label="New handle" submit="Create handle">
      {homes.length > 1 && (
        <SelectField
          name="zone"
          label="Registry"
          hint="Only its domains can use the handle."
          options={homes.map(({ zone, label }) => ({ value: zone, label }))}
        />
      )}
      <ContactFields name="contact" fax oneName={oneName} />
      {(home?.takesIds || form.values.handleId) && (
        <TextField
          name="handleId"
          label="Handle id"
          optional
          hint="It can never be changed. Rehita makes one if this is blank."
          {...verbatim}
        />
      )}
      {home?.hasPrivacy && <PrivacyField />}
    </WriteDialogForm>
  );
}
