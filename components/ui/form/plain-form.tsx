"use client";

import clsx from "clsx";
import { unstable_isUnrecognizedActionError as isFromOldRelease, unstable_rethrow } from "next/navigation";
import {
  type ComponentProps,
  createContext,
  type ReactNode,
  use,
  useActionState,
  useEffect,
  useId,
  useRef,
} from "react";
import { Button } from "@/components/ui/button";
import { CheckField } from "@/components/ui/check-field";
import { Field, FieldError, type FieldProps } from "@/components/ui/field";
import { Checkbox, Input, type Option, Select, Textarea, verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { useHydrated } from "@/components/ui/use-hydrated";
import { isWithin } from "@/lib/platform/dotted-paths";
import type { PlainAction } from "@/server/outcome";

type Texts = Record<string, string | undefined>;

const PlainContext = createContext<{ values: Texts; errors: Texts }>({ values: {}, errors: {} });

function usePlainField(name: string): { value: string; error: string | undefined } {
  const { values, errors } = use(PlainContext);
  return { value: values[name] ?? "", error: Object.entries(errors).find(([path]) => isWithin(path, name))?.[1] };
}

interface Props {
  action: PlainAction;
  /** The fields on screen, each with its first value. */
  initial?: Texts;
  /** For an action that keeps its own refusals and redirects: what was wrong with `initial`. */
  refused?: Texts;
  /** Sent as they are. A form that writes has its `key` here. */
  hidden?: Record<string, string>;
  /** For an edit: what the page shows of the thing edited, so that a change made since is not undone. */
  was?: unknown;
  /** Leave it out if the children hold the buttons. */
  submit?: string;
  variant?: ComponentProps<typeof Button>["variant"];
  /** Has the button fill its row. */
  wide?: boolean;
  /** A lesser button, before it. */
  beside?: ReactNode;
  children?: ReactNode;
}

/** A lost connection keeps the form, where React would replace the page with its error. */
function outlastingCuts(action: PlainAction): PlainAction {
  return async (previous, form) => {
    try {
      return await action(null, form);
    } catch (error) {
      // A redirect arrives as an error.
      unstable_rethrow(error);
      const values = Object.fromEntries([...form].map(([name, value]) => [name, String(value)]));
      const once = values.key ? " It will not be done twice." : "";
      const message = isFromOldRelease(error)
        ? "We have updated this page since you opened it, so this was not sent. Reload it, and send this again."
        : `We got no answer. Check your connection, then send this again.${once}`;
      // The key stays, since the request may have gone through.
      return { values, errors: { "": message }, key: values.key, unanswered: (previous?.unanswered ?? 0) + 1 };
    }
  };
}

/** The form of every public page. It needs no scripts, and a refusal brings it back with all that was typed. */
export function PlainForm(props: Props): ReactNode {
  const {
    action,
    initial = {},
    refused = {},
    hidden,
    was,
    submit,
    variant = "primary",
    wide,
    beside,
    children,
  } = props;
  // Only the server's own action can be rendered as a form that needs no script.
  const [answer, send, pending] = useActionState(useHydrated() ? outlastingCuts(action) : action, null);
  const state = answer ?? { values: initial, errors: refused };
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const find = (selector: string): HTMLElement | null | undefined => form.current?.querySelector(selector);
    const summary = find("[data-summary]");
    // A secret has to be typed again, and late scripts must not interrupt somebody who is typing.
    if (summary && !find("input:focus")) (find("[type=password], [autocomplete=one-time-code]") ?? summary).focus();
  }, [answer]);
  const errors = Object.entries(state.errors);
  const general = errors.find(([path]) => !Object.keys(initial).some((name) => isWithin(path, name)));
  return (
    <PlainContext value={state}>
      {/* Each answer gets fresh controls, since a select forgets a default that has changed. */}
      <form
        key={`${answer?.key} ${answer?.unanswered}`}
        ref={form}
        action={send}
        noValidate
        className="flex flex-col gap-5"
      >
        {Object.entries({ ...hidden, ...(answer?.key && { key: answer.key }) }).map(([name, value]) => (
          <input key={name} type="hidden" name={name} value={value} />
        ))}
        {/* Without scripts a refusal renders the page afresh, and what was typed still belongs to the old one. */}
        {was !== undefined && <input type="hidden" name="was" value={state.values.was ?? JSON.stringify(was)} />}
        {errors.length > 0 && (
          <div data-summary tabIndex={-1} className="outline-none">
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
        {submit && (
          <div className="flex gap-3">
            {beside}
            <Button
              type="submit"
              variant={variant}
              busy={pending}
              disabled={pending}
              className={clsx("min-h-11 min-w-28 flex-1", !wide && "sm:flex-none")}
            >
              {submit}
            </Button>
          </div>
        )}
      </form>
    </PlainContext>
  );
}

type Named = Pick<FieldProps, "label" | "hint" | "optional"> & { name: string };

export function PlainText({ label, hint, optional, ...input }: Named & ComponentProps<"input">): ReactNode {
  const { value, error } = usePlainField(input.name);
  return (
    <Field {...{ label, hint, optional, error }}>
      {(control) => (
        <Input
          {...input}
          {...control}
          defaultValue={input.type === "password" ? "" : value}
          className={clsx("min-h-11", input.className)}
        />
      )}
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

export function PlainSelect(props: Named & { options: Option[]; autoComplete?: string }): ReactNode {
  const { name, options, autoComplete, ...field } = props;
  const { value, error } = usePlainField(name);
  return (
    <Field {...field} error={error}>
      {(control) => (
        <Select
          {...control}
          {...{ name, options, autoComplete }}
          defaultValue={value}
          className="[&>select]:h-11 [&>svg]:top-3.5"
        />
      )}
    </Field>
  );
}

export function PlainTick({ name, label, hint }: Named): ReactNode {
  const { value, error } = usePlainField(name);
  return <CheckField {...{ name, label, hint, error }} defaultChecked={value === "on"} />;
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
