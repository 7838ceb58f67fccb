"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { ActionButton } from "@/components/ui/form/action-button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { TextareaField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { Notice } from "@/components/ui/notice";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { settle, tryNow, withdraw } from "@/server/actions/registry/operations";

interface Props {
  operation: OperationView;
  /** What else would follow from withdrawing it. */
  ifWithdrawn?: string;
}

/** What staff can do about an operation that is still open. */
export function OperationActions({ operation, ifWithdrawn }: Props): ReactNode {
  const { id: operationId, state, canWithdraw, summary } = operation;

  return (
    <>
      {state === "review" && (
        <FormDialog
          title="Resolve this operation"
          description={`${summary}. Find out from the registry what became of it, then say so here.`}
          trigger={
            <Button size="sm" variant="primary">
              Resolve
            </Button>
          }
          label="Resolve"
          initial={{ operationId, note: "" } as Parameters<typeof settle>[0]}
          action={settle}
          submit="Resolve it"
        >
          <ChoiceField name="decision" label="What became of it?" options={decisions} />
          <TextareaField name="note" label="What you found" hint="Kept in the audit log." />
        </FormDialog>
      )}
      {state !== "sent" && (
        <ActionButton size="sm" action={tryNow} input={{ operationId }}>
          {state === "queued" ? "Try now" : "Ask the registry now"}
        </ActionButton>
      )}
      {canWithdraw && (
        <Dialog
          title="Withdraw this operation?"
          description={`${summary}. It has not reached the registry${ifWithdrawn ? "." : ", and will not be sent or charged. Nor will anything that depends on it."}`}
          trigger={
            <Button size="sm" variant="danger">
              Withdraw
            </Button>
          }
        >
          {ifWithdrawn && (
            <Notice className="mb-4" tone="warning">
              {ifWithdrawn}
            </Notice>
          )}
          <DialogButtons close="Keep it">
            <ActionButton variant="danger" action={withdraw} input={{ operationId }}>
              Withdraw it
            </ActionButton>
          </DialogButtons>
        </Dialog>
      )}
    </>
  );
}

const decisions = [
  {
    value: "done",
    label: "The registry did it",
    hint: "Rehita checks the registry’s record, then charges the customer as usual.",
  },
  { value: "notDone", label: "The registry did not do it", hint: "It is closed, and nothing is charged." },
  {
    value: "sendAgain",
    label: "Send it again",
    hint: "It goes unchanged. Choose this only if you know that it was not done.",
  },
];
