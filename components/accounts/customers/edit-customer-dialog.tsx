"use client";

import { Pencil } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { HandleReach, RegistrantWarning } from "@/components/portfolio/handles/handle-reach";
import { HandleWrite } from "@/components/portfolio/handles/handle-write";
import { ContactFields, CUSTOMER_ORGANISATION_HINT } from "@/components/registry/contacts/contact-fields";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError } from "@/components/ui/form/form";
import { GotThereFirst, SaveButton } from "@/components/ui/form/got-there-first";
import { type FormState, useActionForm } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import { TakeFocus } from "@/components/ui/take-focus";
import { spellCount } from "@/lib/platform/spell-count";
import type { CustomerEdited } from "@/lib/portfolio/customers/edit-customer";
import type { CustomerDetail } from "@/lib/portfolio/customers/get-customer";
import { isSameHolder } from "@/lib/registry/contacts/holder";
import { contactChanges, type TypedContact, typedContact } from "@/lib/registry/contacts/typed-contact";
import { saveCustomer } from "@/server/actions/accounts/customers";

interface Props {
  customer: CustomerDetail;
  canWriteHandles: boolean;
}

interface Values {
  contact: TypedContact;
  reference: string;
  updateHandles: boolean;
}

export function EditCustomerDialog(props: Props): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog
      wide
      title={`Edit ${props.customer.name}`}
      description="These are your own records. The registry holds their contacts apart, as handles."
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button variant="primary" icon={Pencil}>
          Edit
        </Button>
      }
    >
      <EditCustomerForm {...props} close={() => setOpen(false)} />
    </Dialog>
  );
}

function EditCustomerForm({ canWriteHandles, close, ...props }: Props & { close: () => void }): ReactNode {
  // The page may refresh under the form, which must go on comparing with what it opened with.
  const [{ id, reference, matching, holdings, ...customer }] = useState(props.customer);
  const [saved, setSaved] = useState<CustomerEdited>();
  const router = useRouter();
  const was = typedContact(customer);
  const form: FormState<Values> = useActionForm<Values, CustomerEdited>({
    initial: { contact: was, reference, updateHandles: false },
    action: ({ updateHandles, ...values }) =>
      saveCustomer({
        ...values,
        customerId: id,
        was,
        wasReference: reference,
        handleIds: updateHandles ? matching.handleIds : [],
        anyway: Boolean(form.errors.anyway),
      }),
    onDone(result) {
      router.refresh();
      if (result.operations.length > 0) setSaved(result);
      else close();
    },
  });

  if (saved) {
    return (
      <TakeFocus>
        <p>The customer is saved.</p>
        {saved.operations.map((first) => (
          <HandleWrite key={first.id} first={first} doneTitle={`The handle ${first.handleId} is changed`} />
        ))}
        <DialogButtons close="Done" />
      </TakeFocus>
    );
  }
  const { contact, updateHandles } = form.values;
  const offer = matching.handleIds.length > 0 && contactChanges(was, contact).length > 0;
  const handles =
    matching.handleIds.length === 1
      ? `handle ${matching.handleIds[0]}`
      : spellCount(matching.handleIds.length, "handle");
  const reach =
    form.values.reference.trim() !== reference && holdings.domains > 0
      ? `The new one will be sent to the registry for ${spellCount(holdings.domains, "domain")}, in the background.`
      : "Your own number for them. The registry keeps it on each of their domains.";
  return (
    <Form form={form} label="Edit customer">
      <ContactFields name="contact" organisationHint={CUSTOMER_ORGANISATION_HINT} />
      <TextField name="reference" label="Reference" hint={reach} {...verbatim} />
      {offer && (
        <div className="space-y-3 rounded-lg border bg-sunken px-4 py-3">
          {canWriteHandles ? (
            <CheckboxField
              name="updateHandles"
              label={`Also change their ${handles} at the registry`}
              hint="The old details are there too."
            />
          ) : (
            <p className="font-medium">The old details stay on their {handles}, which your role cannot change.</p>
          )}
          {updateHandles && <HandleReach use={matching.use} />}
          {updateHandles && !isSameHolder(contact, was) && <RegistrantWarning use={matching.use} />}
        </div>
      )}
      <GotThereFirst />
      <FormError />
      <DialogButtons>
        <SaveButton>Save customer</SaveButton>
      </DialogButtons>
    </Form>
  );
}
