"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { callAction } from "@/components/ui/form/call-action";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { Notice } from "@/components/ui/notice";
import { useUntilHydrated } from "@/components/ui/use-hydrated";
import type { Enrolment, RecoveryCodes, TwoStepState } from "@/lib/office/access/two-step";
import { spellCount } from "@/lib/platform/spell-count";
import { beginTwoStep, endTwoStep, newRecoveryCodes } from "@/server/actions/office/own-account";
import type { Outcome } from "@/server/outcome";
import { CodesStep, ScanStep } from "./enrolment-steps";

const FEW_CODES = 3;

/** A user's own two-step sign-in: its state, and the steps of setting it up. */
export function TwoStepPanel({ on, required, codesLeft }: TwoStepState): ReactNode {
  const router = useRouter();
  const waiting = useUntilHydrated();
  const [step, setStep] = useState<Enrolment | RecoveryCodes>();
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();
  const begin = (): void =>
    startTransition(async () => {
      const outcome = await callAction(beginTwoStep, {});
      setError(outcome.ok ? undefined : outcome.message);
      if (outcome.ok) setStep(outcome.result);
    });
  const finish = (): void =>
    startTransition(() => {
      router.refresh();
      setStep(undefined);
    });
  async function renewCodes(): Promise<Outcome<RecoveryCodes>> {
    const outcome = await newRecoveryCodes({});
    if (outcome.ok) setStep(outcome.result);
    return outcome;
  }

  if (step && "codes" in step) return <CodesStep {...step} busy={pending} onDone={finish} />;
  if (step) return <ScanStep {...step} onDone={setStep} onCancel={() => setStep(undefined)} />;
  return (
    <div className="space-y-4">
      {on && (
        <p className="flex flex-wrap items-center gap-2">
          <Badge tone="success">On</Badge>
          <span className={codesLeft <= FEW_CODES ? "font-medium text-warning" : undefined}>
            You have {spellCount(codesLeft, "recovery code")} left.
          </span>
          {required && <span className="text-muted">An admin requires it of everyone.</span>}
        </p>
      )}
      {error && <Notice tone="danger">{error}</Notice>}
      <div className="flex flex-wrap gap-2">
        <Button variant={required && !on ? "primary" : "secondary"} {...waiting} busy={pending} onClick={begin}>
          {on ? "Move to a new phone" : "Set up two-step sign-in"}
        </Button>
        {on && (
          <FormDialog
            title="Make new recovery codes?"
            description="The ones that you have now will stop working."
            trigger={<Button>New recovery codes</Button>}
            initial={{}}
            action={renewCodes}
            submit="Make new codes"
          />
        )}
        {on && !required && (
          <FormDialog
            title="Turn off two-step sign-in?"
            description="You will no longer be asked for a code, and your other browsers are signed out."
            trigger={<Button variant="danger">Turn off</Button>}
            initial={{}}
            action={endTwoStep}
            submit="Turn off"
            danger
          />
        )}
      </div>
    </div>
  );
}
