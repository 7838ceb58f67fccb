import { useState } from "react";
import type { Shown, Versioned } from "@/lib/platform/stale-edit";
import type { Outcome } from "@/server/outcome";
import { type FormOptions, type FormState, useActionForm } from "./use-action-form";

export interface EditOptions<Values, Result> extends Omit<FormOptions<Values, Result>, "action"> {
  /** The stored values that the form shows, for the use case's `mergeEdit`. */
  was?: Shown;
  action: (input: NoInfer<Values> & { key: string } & Versioned) => Promise<Outcome<Result>>;
}

/** A form that sends what it opened on. Put a GotThereFirst and a SaveButton in it. */
export function useEditForm<Values extends object, Result>(options: EditOptions<Values, Result>): FormState<Values> {
  // The page may refresh under the form, which must go on comparing with what it opened on.
  const [was] = useState(options.was);
  const form: FormState<Values> = useActionForm<Values, Result>({
    ...options,
    action: (input) => options.action(was ? { ...input, was, anyway: Boolean(form.errors.anyway) } : input),
  });
  return form;
}
