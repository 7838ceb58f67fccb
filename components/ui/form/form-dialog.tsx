"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Form, FormError } from "@/components/ui/form/form";
import { GotThereFirst, SaveButton } from "@/components/ui/form/got-there-first";
import { type FormState, useActionForm } from "@/components/ui/form/use-action-form";
import type { Shown, Versioned } from "@/lib/platform/stale-edit";
import type { Outcome } from "@/server/outcome";

interface Props<Values, Result> {
  title: string;
  description: string;
  trigger: ReactElement;
  wide?: boolean;
  /** The form's name, if it is not the title. */
  label?: string;
  initial: Values;
  /** The stored values that the form shows, for the use case's `mergeEdit`. */
  was?: Shown;
  action: (input: NoInfer<Values> & { key: string } & Versioned) => Promise<Outcome<Result>>;
  /** Takes the place of refreshing the page. */
  onDone?: (result: Result) => void;
  submit: string;
  danger?: boolean;
  children?: ReactNode | ((values: Values) => ReactNode);
}

/** A dialog around one form. When the form is done, it closes and the page is refreshed. */
export function FormDialog<Values extends object, Result>(props: Props<Values, Result>): ReactNode {
  const { title, description, trigger, wide, onDone } = props;
  const [open, setOpen] = useState(false);
  const router = useRouter();
  function close(result: Result): void {
    setOpen(false);
    if (onDone) onDone(result);
    else router.refresh();
  }
  return (
    <Dialog {...{ title, description, trigger, wide, open }} onOpenChange={setOpen}>
      <DialogForm {...props} onDone={close} />
    </Dialog>
  );
}

function DialogForm<Values extends object, Result>(props: Props<Values, Result>): ReactNode {
  const { title, label = title, initial, action, onDone, submit, danger, children } = props;
  // The page may refresh under the form, which must go on comparing with what it opened on.
  const [was] = useState(props.was);
  const form: FormState<Values> = useActionForm<Values, Result>({
    initial,
    action: (input) => action(was ? { ...input, was, anyway: Boolean(form.errors.anyway) } : input),
    onDone,
  });
  return (
    <Form form={form} label={label}>
      {typeof children === "function" ? children(form.values) : children}
      <GotThereFirst />
      <FormError />
      <DialogButtons>
        <SaveButton variant={danger ? "danger" : "primary"}>{submit}</SaveButton>
      </DialogButtons>
    </Form>
  );
}
