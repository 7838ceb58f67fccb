// The parts of a /transfer form. They are rendered on the server, and need no script.
import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Field, FieldError } from "@/components/ui/field";
import { Checkbox, Input, type Option, Select } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { type Fields, type Stage, stages } from "@/lib/channels/transfer-page/draft";

export interface FormState {
  values: Fields;
  errors: Fields;
}

interface Named extends FormState {
  name: string;
  label: string;
  hint?: ReactNode;
}

/** The shared controls are sized for a dense desk, and these pages are read on a phone. */
const roomy = "[&_.text-xs]:text-sm [&_h2]:text-lg [&_select]:min-h-11 [&_select+svg]:top-3.5";

export function StepHeading(props: { step?: number; title: string; children?: ReactNode }): ReactNode {
  const { step, title, children } = props;
  return (
    <div>
      {step && (
        <div className="mb-3 flex items-center gap-3">
          <p className="text-sm font-medium text-muted">
            Step {step} of {stages.length}
          </p>
          <div aria-hidden className="flex flex-1 gap-1">
            {stages.map((stage, at) => (
              <span key={stage} className={clsx("h-1 flex-1 rounded-full", at < step ? "bg-accent" : "bg-line")} />
            ))}
          </div>
        </div>
      )}
      <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
      {children && <p className="mt-2 wrap-anywhere text-muted">{children}</p>}
    </div>
  );
}

interface StepProps {
  stage: Stage;
  /** The id of the draft that the page shows, since another tab may be on another. Empty for a blank form. */
  draft: string;
  /** The mark of the order that the page shows. */
  order?: string;
  errors: Fields;
  children: ReactNode;
}

export function StepForm(props: StepProps): ReactNode {
  const { stage, draft, order, errors, children } = props;
  return (
    <form method="post" action="/transfer/send" className={clsx("flex flex-col gap-5", roomy)}>
      <input type="hidden" name="stage" value={stage} />
      <input type="hidden" name="draft" value={draft} />
      {order && <input type="hidden" name="order" value={order} />}
      {/* Enter presses a form's first button, which must not be Remove or Back. */}
      <button type="submit" aria-hidden tabIndex={-1} className="sr-only" />
      {Object.keys(errors).length > 0 && (
        <Notice tone="danger" title={errors[""] ?? "Something needs another look. It is marked below."} />
      )}
      {children}
    </form>
  );
}

/** Back posts the form, so that what was typed is kept. */
export function StepButtons({ next, back }: { next: string; back?: boolean }): ReactNode {
  return (
    <div className="flex gap-3">
      {back && (
        <Button type="submit" name="back" formNoValidate className="min-h-11">
          Back
        </Button>
      )}
      <Button type="submit" variant="primary" className="min-h-11 flex-1">
        {next}
      </Button>
    </div>
  );
}

/** A browser gives the focus to the first such field, and so scrolls to it. */
function focusIf(error: string | undefined): { autoFocus?: true } {
  return error ? { autoFocus: true } : {};
}

export function Text(props: Named & { optional?: boolean } & ComponentProps<"input">): ReactNode {
  const { name, label, hint, optional, values, errors, className, ...input } = props;
  return (
    <Field {...{ label, hint, optional }} error={errors[name]}>
      {(control) => (
        <Input
          {...control}
          {...input}
          {...focusIf(errors[name])}
          name={name}
          defaultValue={values[name]}
          className={clsx("min-h-11", className)}
        />
      )}
    </Field>
  );
}

export function Choose(props: Named & { options: Option[]; autoComplete?: string }): ReactNode {
  const { name, label, hint, values, errors, ...select } = props;
  return (
    <Field {...{ label, hint }} error={errors[name]}>
      {(control) => (
        <Select {...control} {...select} {...focusIf(errors[name])} name={name} defaultValue={values[name]} />
      )}
    </Field>
  );
}

export function Tick({ name, values, errors, ...box }: Named & { required?: boolean }): ReactNode {
  const error = errors[name];
  const invalid = error ? { "aria-invalid": true, "aria-describedby": `${name}-error` } : {};
  return (
    <div className="space-y-1.5">
      <Checkbox {...box} {...invalid} {...focusIf(error)} name={name} defaultChecked={Boolean(values[name])} />
      {error && <FieldError id={`${name}-error`}>{error}</FieldError>}
    </div>
  );
}
