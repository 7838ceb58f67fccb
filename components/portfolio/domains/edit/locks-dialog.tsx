"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { CheckboxField } from "@/components/ui/form/fields";
import { lockBans } from "@/lib/portfolio/domains/client-locks";
import { lockNames } from "@/lib/portfolio/domains/describe-domain";
import { clientLocks } from "@/lib/registry/model";
import { EditForm } from "./edit-form";
import type { EditableDomain } from "./editable-domain";

export function LocksDialog({ domain }: { domain: EditableDomain }): ReactNode {
  const offered = clientLocks.filter(
    (lock) => domain.policy.clientLocks.includes(lock) || domain.clientLocks.includes(lock),
  );
  return (
    <Dialog
      title={`Locks on ${domain.unicodeName}`}
      description="The registry refuses whatever is locked, whoever asks, until we lift the lock."
      trigger={
        <Button size="sm" aria-label="Change the locks">
          Change
        </Button>
      }
    >
      <EditForm
        ofLocks
        domain={domain}
        label="Save the locks"
        doneTitle="The locks are saved"
        initial={{ locks: Object.fromEntries(offered.map((lock) => [lock, domain.clientLocks.includes(lock)])) }}
        changes={({ locks }) => ({ clientLocks: offered.filter((lock) => locks[lock]) })}
      >
        {() =>
          offered.map((lock) => (
            <CheckboxField
              key={lock}
              name={`locks.${lock}`}
              label={lockNames[lock]}
              hint={`It cannot be ${lockBans[lock]}.`}
            />
          ))
        }
      </EditForm>
    </Dialog>
  );
}
