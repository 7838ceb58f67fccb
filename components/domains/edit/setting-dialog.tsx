"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { Form, FormError, SubmitButton } from "@/components/form/form";
import { type FormOptions, useActionForm } from "@/components/form/use-action-form";
import { Dialog, DialogButtons } from "@/components/ui/dialog";

interface FormProps<Values> extends Omit<FormOptions<Values, unknown>, "onDone"> {
  label: string;
  children: (values: Values) => ReactNode;
}

function SettingForm<Values extends object>({
  label,
  children,
  ...options
}: FormProps<Values> & { onDone: () => void }): ReactNode {
  const form = useActionForm<Values, unknown>(options);
  return (
    <Form form={form} label={label}>
      {children(form.values)}
      <FormError />
      <DialogButtons>
        <SubmitButton>{label}</SubmitButton>
      </DialogButtons>
    </Form>
  );
}

/** For a setting that is ours, and so is saved at once. The page shows any write that is still on its way. */
export function SettingDialog<Values extends object>(
  props: FormProps<Values> & { title: string; description: string; trigger: ReactElement },
): ReactNode {
  const { title, description, trigger, ...form } = props;
  const [open, setOpen] = useState(false);
  const router = useRouter();
  function close(): void {
    setOpen(false);
    router.refresh();
  }
  return (
    <Dialog {...{ title, description, trigger, open }} onOpenChange={setOpen}>
      <SettingForm {...form} onDone={close} />
    </Dialog>
  );
}
