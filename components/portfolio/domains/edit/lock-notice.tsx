"use client";

import { LockOpen } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { FieldError } from "@/components/ui/field";
import { callAction } from "@/components/ui/form/call-action";
import { newKey } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { lockBans } from "@/lib/portfolio/domains/client-locks";
import { describeLocks, lockNames } from "@/lib/portfolio/domains/describe-domain";
import type { ClientLock } from "@/lib/registry/model";
import { update } from "@/server/actions/portfolio/domains";

export interface LockedDomain {
  name: string;
  clientLocks: ClientLock[];
}

/** Says that a lock forbids what its dialog is for, and lifts it, leaving whatever has been typed. */
export function LockNotice({
  domain: { name, clientLocks },
  lock,
}: {
  domain: LockedDomain;
  lock: ClientLock;
}): ReactNode {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  const [error, setError] = useState<string>();
  if (!clientLocks.includes(lock)) return null;

  const lift = (): void =>
    startTransition(async () => {
      const seen = { clientLocks: describeLocks(clientLocks) };
      const outcome = await callAction(update, {
        key: newKey(),
        name,
        seen,
        clientLocks: clientLocks.filter((each) => each !== lock),
      });
      if (!outcome.ok) setError(outcome.message);
      else if (outcome.result.open) setError("The registry has not answered yet. Rehita will keep trying to lift it.");
      else setError(outcome.result.fault?.message);
      router.refresh();
    });
  const title = lockNames[lock].toLowerCase();
  return (
    <Notice
      className="mb-4"
      tone="warning"
      title={`The ${title} is on`}
      actions={
        <Button size="sm" icon={LockOpen} busy={pending} onClick={lift}>
          Lift the {title}
        </Button>
      }
    >
      <p>The domain cannot be {lockBans[lock]} until it is lifted. You can set it again afterwards, under Locks.</p>
      {error && <FieldError>{error}</FieldError>}
    </Notice>
  );
}
