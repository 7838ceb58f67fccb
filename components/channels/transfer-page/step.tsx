import clsx from "clsx";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { PlainForm } from "@/components/ui/form/plain-form";
import { type Fields, type Stage, stages, type TransferDraft } from "@/lib/channels/transfer-page/draft";
import { sendStep } from "@/server/actions/channels/transfer-page";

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
  /** The draft that the page shows, since another tab may be on another. A blank form has none. */
  draft: TransferDraft | undefined;
  /** The mark of the order that the page shows. */
  order?: string;
  initial: Fields;
  submit: string;
  /** Back posts the form too, so that what was typed is kept. */
  back?: boolean;
  children: ReactNode;
}

export function StepForm({ stage, draft, order, back, children, ...form }: StepProps): ReactNode {
  const errors = draft?.typed.errors;
  return (
    // Hints and headings are sized for a dense desk, and these pages are read on a phone.
    <div className="[&_.text-xs]:text-sm [&_h2]:text-lg">
      <PlainForm
        {...form}
        action={sendStep}
        hidden={{ stage, draft: draft?.id ?? "", ...(order && { order }) }}
        refused={errors?.stage === stage ? errors.fields : {}}
        beside={
          back && (
            <Button type="submit" name="back">
              Back
            </Button>
          )
        }
        wide
      >
        {/* Enter presses a form's first button, which must not be Remove or Back. */}
        <button type="submit" aria-hidden tabIndex={-1} className="sr-only" />
        {children}
      </PlainForm>
    </div>
  );
}
