"use client";

import { Pencil } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { ContactFields } from "@/components/registry/contacts/contact-fields";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import type { FormOptions } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import { TakeFocus } from "@/components/ui/take-focus";
import type { TypedContact } from "@/lib/registry/contacts/typed-contact";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { RegistrarRole } from "@/lib/registry/registrar";
import { changeContact, changeUrl } from "@/server/actions/portfolio/registrar";

type WriteProps<Values> = Omit<FormOptions<Values, OperationView>, "onDone"> & { title: string; children: ReactNode };

function RegistrarForm<Values extends object>({ title, children, ...options }: WriteProps<Values>): ReactNode {
  const write = useWriteForm<Values>(options);
  const router = useRouter();
  const state = write.accepted?.state;
  useEffect(() => {
    if (state) router.refresh();
  }, [router, state]);
  if (write.accepted) {
    return (
      <TakeFocus>
        <OperationNotice operation={write.accepted} doneTitle="The registry has the new details" />
        <DialogButtons close="Done" />
      </TakeFocus>
    );
  }
  return (
    <WriteDialogForm write={write} label={title} submit="Save at the registry">
      {children}
    </WriteDialogForm>
  );
}

function Overrule(): ReactNode {
  const { value, error } = useField<boolean>("anyway");
  // Always there to take its error, and shown once it has had one.
  return (
    <div hidden={!value && !error}>
      <CheckboxField name="anyway" label="Save my changes over theirs" />
    </div>
  );
}

interface ContactProps {
  connectionId: string;
  role: RegistrarRole;
  name: string;
  description: string;
  contact: TypedContact;
}

export function RegistrarContactDialog({ connectionId, role, name, description, contact }: ContactProps): ReactNode {
  const title = `Edit the ${name.toLowerCase()}`;
  return (
    <Dialog
      wide
      title={title}
      description={description}
      trigger={
        <Button size="sm" icon={Pencil} aria-label={title}>
          Edit
        </Button>
      }
    >
      <RegistrarForm
        title={title}
        initial={{ connectionId, role, was: contact, contact, anyway: false }}
        action={changeContact}
      >
        <ContactFields name="contact" fax oneName />
        <Overrule />
      </RegistrarForm>
    </Dialog>
  );
}

export function RegistrarUrlDialog({ connectionId, url }: { connectionId: string; url: string }): ReactNode {
  const title = "Edit the website";
  return (
    <Dialog
      title={title}
      description="Where the registry sends people to find you."
      trigger={<Button icon={Pencil}>{title}</Button>}
    >
      <RegistrarForm title={title} initial={{ connectionId, url, was: { url }, anyway: false }} action={changeUrl}>
        <TextField name="url" label="Website" optional inputMode="url" {...verbatim} />
        <Overrule />
      </RegistrarForm>
    </Dialog>
  );
}
