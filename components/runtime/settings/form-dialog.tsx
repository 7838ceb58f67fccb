"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { GotThereFirst, SaveButton } from "@/components/accounts/customers/got-there-first";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Form, FormError } from "@/components/ui/form/form";
import { type EditOptions, useEditForm } from "@/components/ui/form/use-edit-form";

interface Props<Values> extends Omit<EditOptions<Values, unknown>, "onDone"> {
  title: string;
  description: string;
  trigger: ReactElement;
  submit: string;
  danger?: boolean;
  wide?: boolean;
  children?: ReactNode;
}

/** A dialog around one form. When the form is done, it closes and the page is refreshed. */
export function FormDialog<Values extends object>(props: Props<Values>): ReactNode {
  const { title, description, trigger, wide } = props;
  const [open, setOpen] = useState(false);
  const router = useRouter();
  function onDone(): void {
    setOpen(false);
    router.refresh();
  }
  return (
    <Dialog {...{ title, description, trigger, wide, open }} onOpenChange={setOpen}>
      <DialogForm {...props} onDone={onDone} />
    </Dialog>
  );
}

function DialogForm<Values extends object>(props: Props<Values> & { onDone: () => void }): ReactNode {
  const form = useEditForm<Values, unknown>(props);
  return (
    <Form form={form} label={props.title}>
      {props.children}
      <GotThereFirst />
      <FormError />
      <DialogButtons>
        <SaveButton variant={props.danger ? "danger" : "primary"}>{props.submit}</SaveButton>
      </DialogButtons>
    </Form>
  );
}
