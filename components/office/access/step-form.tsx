"use client";

import { type ComponentProps, type ReactNode, useEffect, useRef } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { NO_ANSWER, usePlainAction } from "@/components/ui/form/use-plain-action";
import { Input, verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import type { StepState } from "@/server/actions/office/sign-in";

interface StepField extends Pick<ComponentProps<"input">, "type" | "autoComplete" | "autoFocus"> {
  name: string;
  label: string;
  hint?: string;
}

interface Props {
  action: (previous: StepState, form: FormData) => Promise<StepState>;
  hidden?: Record<string, string>;
  fields: StepField[];
  submit: string;
  children?: ReactNode;
}

/** A plain form, as the sign-in form is. No password or code comes back in its state. */
export function StepForm({ action, hidden = {}, fields, submit, children }: Props): ReactNode {
  const [state, send, pending] = usePlainAction<StepState>(action, {}, ({ email }) => ({ email, error: NO_ANSWER }));
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (state.error) form.current?.querySelector<HTMLElement>("input:not([type=hidden], [hidden])")?.focus();
  }, [state]);
  const atField = fields.some(({ name }) => name === state.field);

  return (
    <form ref={form} action={send} noValidate className="flex flex-col gap-4">
      {Object.entries(hidden).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
      {state.error && !atField && <Notice tone="danger">{state.error}</Notice>}
      {fields.map(({ label, hint, ...input }) => (
        <Field key={input.name} {...{ label, hint }} error={input.name === state.field ? state.error : undefined}>
          {(control) => (
            <Input {...verbatim} {...input} {...control} defaultValue={input.name === "email" ? state.email : ""} />
          )}
        </Field>
      ))}
      <Button type="submit" variant="primary" busy={pending}>
        {submit}
      </Button>
    </form>
  );
}
