"use client";

import { Pencil } from "lucide-react";
import { type ReactNode, useState } from "react";
import { ContactFields } from "@/components/registry/contacts/contact-fields";
import { useWriteForm, type WriteForm } from "@/components/registry/operations/use-write-form";
import { WriteError } from "@/components/registry/operations/write-error";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { CheckboxField } from "@/components/ui/form/fields";
import { Form } from "@/components/ui/form/form";
import { GotThereFirst, SaveButton } from "@/components/ui/form/got-there-first";
import { TakeFocus } from "@/components/ui/take-focus";
import type { HandleDetail } from "@/lib/portfolio/handles/get-handle";
import { isSameHolder } from "@/lib/registry/contacts/holder";
import { type TypedContact, typedContact } from "@/lib/registry/contacts/typed-contact";
import { saveHandle } from "@/server/actions/portfolio/handles";
import { HandleReach, RegistrantWarning } from "./handle-reach";
import { HandleWrite } from "./handle-write";
import { PrivacyField } from "./privacy-field";

interface Values {
  contact: TypedContact;
  privacy: boolean;
  newRegistrant: boolean;
}

export function EditHandleDialog({ handle }: { handle: HandleDetail }): ReactNode {
  return (
    <Dialog
      wide
      title={`Edit ${handle.handleId}`}
      description="The registry applies the change to every domain that uses this handle."
      trigger={
        <Button variant="primary" icon={Pencil}>
          Edit
        </Button>
      }
    >
      <EditHandleForm handle={handle} />
    </Dialog>
  );
}

function EditHandleForm({ handle: { id, contact, use, policy } }: { handle: HandleDetail }): ReactNode {
  // The page may refresh under the form, which must go on comparing with what it opened with.
  const [opened] = useState(contact);
  const was = typedContact(opened);
  const write: WriteForm<Values> = useWriteForm<Values>({
    initial: { contact: was, privacy: opened.privacy, newRegistrant: false },
    action: ({ privacy, ...values }) =>
      saveHandle({
        ...values,
        id,
        was,
        privacy: privacy === opened.privacy ? undefined : privacy,
        anyway: Boolean(write.form.errors.anyway),
      }),
  });
  const { form, accepted, refused } = write;

  if (accepted) {
    return (
      <TakeFocus>
        <HandleWrite first={accepted} doneTitle="The handle is changed" />
        <DialogButtons close="Done" />
      </TakeFocus>
    );
  }
  const renaming = !isSameHolder(form.values.contact, was) && use.registrant > 0;
  return (
    <Form form={form} label="Edit handle">
      <div className="rounded-lg border bg-sunken px-4 py-3">
        <HandleReach use={use} />
      </div>
      <ContactFields name="contact" fax oneName={policy?.contacts.oneName} />
      {policy?.privacy === "contact" && <PrivacyField />}
      {renaming && <RegistrantWarning use={use} newCodes={policy?.transferCode.followsHolder === true} />}
      {(renaming || form.errors.newRegistrant || form.values.newRegistrant) && (
        <CheckboxField name="newRegistrant" label="I mean to change the registrant" />
      )}
      <GotThereFirst />
      <WriteError refused={refused} />
      <DialogButtons>
        <SaveButton>Save handle</SaveButton>
      </DialogButtons>
    </Form>
  );
}
