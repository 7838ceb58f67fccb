"use client";

import { type ReactNode, useState } from "react";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import { changePassword } from "@/server/actions/office/own-account";

export function PasswordForm({ minLength }: { minLength: number }): ReactNode {
  const [done, setDone] = useState(false);
  const initial = { current: "", password: "", again: "" };
  const form = useActionForm({ initial, action: changePassword, onDone: () => setDone(true) });
  if (done) {
    return (
      <TakeFocus>
        <Notice tone="success" title="Your password has been changed">
          You have been signed out of every other browser.
        </Notice>
      </TakeFocus>
    );
  }
  const fresh = { type: "password", autoComplete: "new-password" };
  return (
    <Form form={form} label="Change your password" className="max-w-sm space-y-4">
      <TextField name="current" label="Present password" type="password" autoComplete="current-password" />
      <TextField name="password" label="New password" hint={`At least ${minLength} characters.`} {...fresh} />
      <TextField name="again" label="The new one again" {...fresh} />
      <FormError />
      <SubmitButton>Change password</SubmitButton>
    </Form>
  );
}
