"use client";

import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { issueCode } from "@/app/(staff)/domains/[name]/actions";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { ConfirmWrite } from "./confirm-write";

interface Props {
  name: string;
  unicodeName: string;
  code: ZonePolicy["transferCode"];
}

export function NewCodeDialog({ name, unicodeName, code: { label, validDays } }: Props): ReactNode {
  return (
    <Dialog
      title={`New ${label} for ${unicodeName}`}
      description={`It lasts ${validDays} days and is shown once. The present one stops working.`}
      trigger={<Button icon={KeyRound}>New {label}</Button>}
    >
      <ConfirmWrite
        name={name}
        action={issueCode}
        label={`Issue a new ${label}`}
        doneTitle={`A new ${label} is issued`}
      >
        <p>Whoever has it can move the domain to another registrar, so give it only to the registrant.</p>
      </ConfirmWrite>
    </Dialog>
  );
}
