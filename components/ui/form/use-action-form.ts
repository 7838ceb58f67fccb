import { useRef, useState } from "react";
import { isWithin, placeErrors, withValueAt } from "@/lib/platform/dotted-paths";
import { type Failure, type Outcome, wasRefused } from "@/server/outcome";
import { callAction } from "./call-action";

export interface FormState<Values = unknown> {
  values: Values;
  /** Changes one dotted path, and clears its errors. */
  set: (path: string, value: unknown) => void;
  errors: Record<string, string>;
  /** The last failure, until the next submit. */
  failure: Failure | null;
  pending: boolean;
  submit: (element: HTMLFormElement) => Promise<void>;
}

export interface FormOptions<Values, Result> {
  initial: Values;
  /** A server action, or a function that shapes the values for one. */
  action: (input: NoInfer<Values> & { key: string }) => Promise<Outcome<Result>>;
  onDone?: (result: Result) => void;
}

// crypto.randomUUID is missing from pages served over plain HTTP.
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Holds a form's values, which no failure ever resets, and its idempotency key. The key stays the same through a
 * double click and through a retry after no answer, so both find the first request. Only a refusal renews it.
 */
export function useActionForm<Values extends object, Result>(options: FormOptions<Values, Result>): FormState<Values> {
  const [values, setValues] = useState(options.initial);
  const [key, setKey] = useState(newKey);
  const [errors, setErrors] = useState<Record<string, string>>({});
  const [failure, setFailure] = useState<Failure | null>(null);
  const [pending, setPending] = useState(false);
  const sending = useRef(false);

  function set(path: string, value: unknown): void {
    setValues((current) => withValueAt(current, path, value));
    setErrors((current) =>
      Object.fromEntries(Object.entries(current).filter(([field]) => !isWithin(field, path) && !isWithin(path, field))),
    );
  }

  async function submit(element: HTMLFormElement): Promise<void> {
    if (sending.current) return;
    sending.current = true;
    setPending(true);
    setFailure(null);
    setErrors({});
    const outcome = await callAction(options.action, { ...values, key });
    sending.current = false;
    setPending(false);
    if (outcome.ok) return options.onDone?.(outcome.result);

    if (wasRefused(outcome)) setKey(newKey());
    const shown = Array.from(element.querySelectorAll<HTMLElement>("[data-field]"), (at) => at.dataset.field ?? "");
    setErrors(Object.keys(outcome.fields).length > 0 ? placeErrors(outcome.fields, shown) : { "": outcome.message });
    setFailure(outcome);
  }

  return { values, set, errors, failure, pending, submit };
}
