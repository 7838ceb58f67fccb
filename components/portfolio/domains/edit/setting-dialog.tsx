"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { GotThereFirst, SaveButton } from "@/components/accounts/customers/got-there-first";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Form, FormError } from "@/components/ui/form/form";
import { type EditOptions, useEditForm } from "@/components/ui/form/use-edit-form";

interface FormProps<Values> extends Omit<EditOptions<Values, unknown>, "onDone"> {
  label: string;
  children: (values: Values) => ReactNode;
}

function SettingForm<Values extends object>({
  label,
  children,
  ...options
}: FormProps<Values> & { onDone: () => void }): ReactNode {
  const form = useEditForm<Values, unknown>(options);
  return (
    <Form form={form} label={label}>
      {children(form.values)}
      <GotThereFirst />
      <FormError />
      <DialogButtons>
        <SaveButton>{label}</SaveButton>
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
