"use client";

import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import type { CodeRules } from "@/lib/portfolio/domains/code-words";
import { issueCode } from "@/server/actions/portfolio/domains";
import { ConfirmWrite } from "./confirm-write";
import { type LockedDomain, LockNotice } from "./lock-notice";

interface Props extends LockedDomain {
  unicodeName: string;
  code: CodeRules;
  /** The registry has banned its transfer. */
  cannotMove: boolean;
}

export function NewCodeDialog({ unicodeName, code: { label, validDays }, cannotMove, ...domain }: Props): ReactNode {
  return (
    <Dialog
      title={`New ${label} for ${unicodeName}`}
      description={`It ${validDays > 0 ? `lasts ${validDays} days and ` : ""}is shown once. The present one stops working.`}
      trigger={<Button icon={KeyRound}>New {label}</Button>}
    >
      <ConfirmWrite
        name={domain.name}
        action={issueCode}
        label={`Issue a new ${label}`}
        doneTitle={`A new ${label} is issued`}
        codeLabel={label}
      >
        <LockNotice domain={domain} lock="update" />
        <LockNotice domain={domain} lock="transfer" />
        {cannotMove && (
          <Notice className="mb-4" tone="warning">
            The registry has stopped this domain from moving. No code will work until it lifts that.
          </Notice>
        )}
        <p>Whoever has it can move the domain to another registrar, so give it only to the registrant.</p>
      </ConfirmWrite>
    </Dialog>
  );
}
