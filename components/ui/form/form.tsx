"use client";

import { type ComponentProps, createContext, type ReactNode, use, useEffect, useRef } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { useUntilHydrated } from "@/components/ui/use-hydrated";
import { valueAt } from "@/lib/platform/dotted-paths";
import type { FormState } from "./use-action-form";

const FormContext = createContext<FormState | null>(null);

function useForm(): FormState {
  const form = use(FormContext);
  if (!form) throw new Error("A field must be inside a <Form>.");
  return form;
}

/** One value of the form around it. The element that shows its error must carry `data-field={name}`. */
export function useField<Value>(name: string): {
  value: Value;
  error: string | undefined;
  set: (value: Value) => void;
} {
  const form = useForm();
  return {
    value: valueAt(form.values, name) as Value,
    error: form.errors[name],
    set: (value) => form.set(name, value),
  };
}

interface Props {
  form: FormState;
  label: string;
  /** Lays out the children. */
  className?: string;
  children: ReactNode;
}

/** Put a FormError in it, near the SubmitButton. */
export function Form({ form, label, className = "space-y-4", children }: Props): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const waiting = useUntilHydrated();
  useEffect(() => {
    if (form.failure) element.current?.querySelector<HTMLElement>("[aria-invalid=true], [data-error]")?.focus();
  }, [form.failure]);

  return (
    <FormContext value={form}>
      <form
        ref={element}
        aria-label={label}
        method="post"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          // React would pass it on to a form that holds this one's dialog.
          event.stopPropagation();
          void form.submit(event.currentTarget);
        }}
      >
        <fieldset role="presentation" {...waiting} className={className}>
          {children}
        </fieldset>
      </form>
    </FormContext>
  );
}

/** Whatever went wrong that belongs to no field on screen. */
export function FormError(): ReactNode {
  const { errors, failure } = useForm();
  if (!errors[""]) return null;
  return (
    <div data-error tabIndex={-1} className="outline-none">
      <Notice tone="danger">
        <p>{errors[""]}</p>
        {failure?.code === "unexpected" && <p>It is safe to send this form again: it will not be done twice.</p>}
        {failure?.code === "unauthorised" && (
          <p>
            <a href="/sign-in" target="_blank" className="link">
              Sign in in a new tab
            </a>
            , then send this form again.
          </p>
        )}
      </Notice>
    </div>
  );
}

export function SubmitButton(props: ComponentProps<typeof Button>): ReactNode {
  return <Button type="submit" variant="primary" busy={useForm().pending} {...props} />;
}
