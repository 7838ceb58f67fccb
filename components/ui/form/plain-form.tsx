"use client";

import clsx from "clsx";
import { type ComponentProps, createContext, type ReactNode, use, useEffect, useId, useRef } from "react";
import { Button } from "@/components/ui/button";
import { Field, FieldError, type FieldProps } from "@/components/ui/field";
import { Checkbox, Input, type Option, Select, Textarea, verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { useHydrated } from "@/components/ui/use-hydrated";
import { isWithin } from "@/lib/platform/dotted-paths";
import type { PlainState, PlainAction } from "@/server/outcome";
import { NO_ANSWER, usePlainAction } from "./use-plain-action";

const PlainContext = createContext<PlainState>({ values: {}, errors: {} });

function usePlainField(name: string): { value: string; error: string | undefined } {
  const { values, errors } = use(PlainContext);
  return { value: values[name] ?? "", error: Object.entries(errors).find(([path]) => isWithin(path, name))?.[1] };
}

interface Props {
  action: PlainAction;
  /** The fields on screen, each with its first value. */
  initial?: Record<string, string>;
  /** Sent as they are. A form that writes has its `key` here. */
  hidden?: Record<string, string>;
  /** For an edit: what the page shows of the thing edited, so that a change made since is not undone. */
  was?: unknown;
  submit: string;
  variant?: ComponentProps<typeof Button>["variant"];
  children?: ReactNode;
}

/** The key stays, since the request may have gone through. */
function keepUnanswered(values: PlainState["values"], { unanswered = 0 }: PlainState): PlainState {
  const message = values.key ? `${NO_ANSWER} It will not be done twice.` : NO_ANSWER;
  return { values, errors: { "": message }, key: values.key, unanswered: unanswered + 1 };
}

/** An ordinary HTML form, which needs no scripts. A refusal brings it back with all that was typed. */
export function PlainForm({
  action,
  initial = {},
  hidden,
  was,
  submit,
  variant = "primary",
  children,
}: Props): ReactNode {
  const [state, send, pending] = usePlainAction<PlainState>(action, { values: initial, errors: {} }, keepUnanswered);
  const summary = useRef<HTMLDivElement>(null);
  useEffect(() => summary.current?.focus(), [state]);
  const errors = Object.entries(state.errors);
  const general = errors.find(([path]) => !Object.keys(initial).some((name) => isWithin(path, name)));
  return (
    <PlainContext value={state}>
      {/* Each answer gets fresh controls, since a select forgets a default that has changed. */}
      <form key={`${state.key} ${state.unanswered}`} action={send} noValidate className="flex flex-col gap-5">
        {Object.entries({ ...hidden, ...(state.key && { key: state.key }) }).map(([name, value]) => (
          <input key={name} type="hidden" name={name} value={value} />
        ))}
        {/* Without scripts a refusal renders the page afresh, and what was typed still belongs to the old one. */}
        {was !== undefined && <input type="hidden" name="was" value={state.values.was ?? JSON.stringify(was)} />}
        {errors.length > 0 && (
          <div ref={summary} tabIndex={-1} className="outline-none">
            {state.errors.anyway ? (
              <Notice tone="warning" title="Not saved yet">
                <p className="wrap-anywhere">{state.errors.anyway}</p>
                <p>If you still want your change, tick the box below.</p>
              </Notice>
            ) : (
              <Notice tone="danger">{general?.[1] ?? "Nothing has been done yet. Check what is marked below."}</Notice>
            )}
          </div>
        )}
        {children}
        {(state.errors.anyway ?? state.values.anyway) && (
          <Checkbox name="anyway" label="Make my change anyway" defaultChecked={Boolean(state.values.anyway)} />
        )}
        <Button
          type="submit"
          variant={variant}
          busy={pending}
          disabled={pending}
          className="min-h-11 min-w-28 sm:self-start"
        >
          {submit}
        </Button>
      </form>
    </PlainContext>
  );
}

type Named = Pick<FieldProps, "label" | "hint" | "optional"> & { name: string };

export function PlainText({ label, hint, optional, ...input }: Named & ComponentProps<"input">): ReactNode {
  const { value, error } = usePlainField(input.name);
  return (
    <Field {...{ label, hint, optional, error }}>
      {(control) => <Input {...input} {...control} defaultValue={value} className="min-h-11" />}
    </Field>
  );
}

/** As scripts take a text area over, React sets it to its default. So until then its default is whatever it holds. */
function typedSoFar(id: string): string | undefined {
  return typeof document === "undefined"
    ? undefined
    : (document.getElementById(id) as HTMLTextAreaElement | null)?.value;
}

export function PlainLines({ name, ...field }: Named): ReactNode {
  const { value, error } = usePlainField(name);
  const hydrated = useHydrated();
  return (
    <Field {...field} error={error}>
      {(control) => (
        <Textarea
          {...control}
          {...verbatim}
          name={name}
          rows={5}
          defaultValue={hydrated ? value : (typedSoFar(control.id) ?? value)}
          suppressHydrationWarning
        />
      )}
    </Field>
  );
}

export function PlainSelect({ name, options, ...field }: Named & { options: Option[] }): ReactNode {
  const { value, error } = usePlainField(name);
  return (
    <Field {...field} error={error}>
      {(control) => (
        <Select
          {...control}
          name={name}
          options={options}
          defaultValue={value}
          className="[&>select]:h-11 [&>svg]:top-3.5"
        />
      )}
    </Field>
  );
}

export function PlainTick({ name, label, hint }: Named): ReactNode {
  const { value, error } = usePlainField(name);
  const id = useId();
  return (
    <div className="space-y-1.5">
      <Checkbox
        {...{ name, label, hint }}
        defaultChecked={value === "on"}
        aria-invalid={error ? true : undefined}
        aria-describedby={error && id}
      />
      {error && <FieldError id={id}>{error}</FieldError>}
    </div>
  );
}

export function PlainChoice(props: Named & { options: (Option & { hint?: string; aside?: string })[] }): ReactNode {
  const { name, label, options } = props;
  const { value, error } = usePlainField(name);
  const id = useId();
  return (
    <fieldset aria-describedby={error && id} className="space-y-2">
      <legend className="font-medium">{label}</legend>
      {error && <FieldError id={id}>{error}</FieldError>}
      {options.map((option) => (
        <label
          key={option.value}
          className={clsx(
            "flex cursor-pointer gap-3 rounded-lg border border-line-strong bg-surface px-4 py-3",
            "has-checked:border-accent has-checked:ring-1 has-checked:ring-accent",
          )}
        >
          <input
            type="radio"
            name={name}
            value={option.value}
            defaultChecked={option.value === value}
            className="mt-1 size-4 shrink-0"
          />
          <span className="min-w-0 flex-1">
            <span className="block font-medium">{option.label}</span>
            {option.hint && <span className="block text-sm text-muted">{option.hint}</span>}
          </span>
          {option.aside && <span className="font-medium tabular-nums">{option.aside}</span>}
        </label>
      ))}
    </fieldset>
  );
}
