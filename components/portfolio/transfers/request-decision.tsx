"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ActionButton } from "@/components/ui/form/action-button";
import { TextareaField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { approve, decline } from "@/server/actions/channels/transfer-requests";

export function RequestDecision({ requestId, names }: { requestId: string; names: string }): ReactNode {
  const which = <span className="sr-only"> {names}</span>;
  return (
    <div className="flex flex-wrap gap-2">
      <ActionButton size="sm" variant="primary" action={approve} input={{ requestId }}>
        Approve{which}
      </ActionButton>
      <FormDialog
        title="Decline this request?"
        description={`Nothing is sent to the registry for ${names}, and we forget the UDAI. The registrant can ask again.`}
        trigger={<Button size="sm">Decline{which}</Button>}
        submit="Decline and tell them"
        danger
        initial={{ requestId, reason: "" }}
        action={decline}
      >
        <TextareaField name="reason" label="Reason" hint="The registrant is emailed these words." />
      </FormDialog>
    </div>
  );
}
