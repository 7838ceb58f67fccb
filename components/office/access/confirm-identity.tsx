"use client";

import { type ReactNode, useEffect, useState } from "react";
import { buttonClasses } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { callAction, confirmWith } from "@/components/ui/form/call-action";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import type { Proof } from "@/lib/office/access/confirm-identity";
import { confirm, howToConfirm } from "@/server/actions/office/own-account";

const POLL_MS = 1_500;

interface Question extends Proof {
  minutes: number;
  answer: (confirmed: boolean) => void;
}

/** Opens over whatever is on screen when an action wants a recent sign-in. `callAction` then sends it again. */
export function ConfirmIdentity(): ReactNode {
  const [question, setQuestion] = useState<Question>();
  useEffect(() => {
    let asking: Promise<boolean> | undefined;
    async function ask(): Promise<boolean> {
      const opener = document.activeElement;
      const how = await callAction(howToConfirm, {});
      if (!how.ok || how.result.recent) return how.ok;
      const confirmed = await new Promise<boolean>((answer) => setQuestion({ ...how.result, answer }));
      setQuestion(undefined);
      // The dialog has no trigger to give the focus back to.
      requestAnimationFrame(() => opener instanceof HTMLElement && opener.focus());
      return confirmed;
    }
    confirmWith(() => (asking ??= ask().finally(() => (asking = undefined))));
    return () => confirmWith(undefined);
  }, []);

  if (!question) return null;
  return (
    <Dialog
      open
      onOpenChange={() => question.answer(false)}
      title="Confirm that it is you"
      description={`This needs a recent sign-in. It then carries on, and you will not be asked again for ${question.minutes} minutes.`}
    >
      {question.provider ? <AtProvider {...question} /> : <ProofForm {...question} />}
    </Dialog>
  );
}

function ProofForm({ password, code, answer }: Question): ReactNode {
  const form = useActionForm({ initial: { password: "", code: "" }, action: confirm, onDone: () => answer(true) });
  return (
    <Form form={form} label="Confirm that it is you">
      {password && <TextField name="password" label="Your password" type="password" autoComplete="current-password" />}
      {code && (
        <TextField
          name="code"
          label="Code"
          hint="From your authenticator app, or a recovery code."
          {...verbatim}
          autoComplete="one-time-code"
        />
      )}
      {!password && !code && <p>A one-click account has no password. Anyone else would type theirs here.</p>}
      <FormError />
      <DialogButtons>
        <SubmitButton>Confirm</SubmitButton>
      </DialogButtons>
    </Form>
  );
}

/** The provider opens in another tab, so that this one keeps what was typed. */
function AtProvider({ provider, answer }: Question): ReactNode {
  useEffect(() => {
    const poll = setInterval(() => {
      void callAction(howToConfirm, {}).then((how) => {
        if (how.ok ? how.result.recent : how.code === "unauthorised") answer(true);
      });
    }, POLL_MS);
    return () => clearInterval(poll);
  }, [answer]);
  return (
    <div className="space-y-4">
      <p>Sign in again in a new tab. This one waits for you.</p>
      <DialogButtons>
        <a href="/sign-in/sso?confirm=1" target="_blank" className={buttonClasses({ variant: "primary" })}>
          Confirm with {provider}
        </a>
      </DialogButtons>
    </div>
  );
}
