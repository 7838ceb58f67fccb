import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

// Phones zoom in on a control whose text is under 16 px.
export const controlClasses =
  "w-full min-w-0 rounded-md border border-control bg-surface px-3 text-base text-ink focus-visible:-outline-offset-1 aria-invalid:border-danger aria-invalid:outline-danger sm:text-sm";

/** For names, codes and addresses, which a phone's keyboard must not "correct". */
export const verbatim = { autoCapitalize: "none", autoComplete: "off", autoCorrect: "off", spellCheck: false } as const;

export function Input({ className, ...props }: ComponentProps<"input">): ReactNode {
  return <input className={clsx(controlClasses, "h-9", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return <textarea rows={3} className={clsx(controlClasses, "py-2", className)} {...props} />;
}

export interface Option<Value extends string | number = string> {
  value: Value;
  label: string;
}

export function Select(props: { options: readonly Option<string | number>[] } & ComponentProps<"select">): ReactNode {
  const { options, className, ...rest } = props;
  return (
    <div className={clsx("relative", className)}>
      <select className={clsx(controlClasses, "h-9 appearance-none truncate pr-8")} {...rest}>
        {options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute top-2.5 right-2.5 size-4 text-muted" />
    </div>
  );
}

/** A checkbox, or with `type="radio"` a radio button, beside its label. */
export function Checkbox(props: { label: ReactNode; hint?: ReactNode } & ComponentProps<"input">): ReactNode {
  const { label, hint, "aria-describedby": describedBy, ...rest } = props;
  const id = useId();
  return (
    <div className="flex gap-2.5">
      <input
        id={id}
        type="checkbox"
        aria-describedby={clsx(describedBy, hint && `${id}-hint`) || undefined}
        className="mt-0.5 size-4 shrink-0"
        {...rest}
      />
      <div className="min-w-0">
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {hint && (
          <p id={`${id}-hint`} className="mt-0.5 text-xs text-muted">
            {hint}
          </p>
        )}
      </div>
    </div>
  );
}
