"use client";

import { KeyRound } from "lucide-react";
import { type ReactNode, useState, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy-button";
import { FieldError } from "@/components/ui/field";
import { callAction } from "@/components/ui/form/call-action";
import { useHydrated } from "@/components/ui/use-hydrated";
import { showCode } from "@/server/actions/portfolio/inbox";
import type { Outcome } from "@/server/outcome";

export function MessageCode({ id, name }: { id: number; name: string }): ReactNode {
  const [outcome, setOutcome] = useState<Outcome<{ code: string }>>();
  const [pending, startTransition] = useTransition();
  const hydrated = useHydrated();
  const show = (): void => startTransition(async () => setOutcome(await callAction(showCode, { id, name })));
  return (
    <div className="flex flex-wrap items-center gap-3">
      {outcome?.ok ? (
        <>
          <output
            aria-label="UDAI"
            className="rounded-md border bg-sunken px-3 py-1 font-mono text-lg tracking-wider select-all"
          >
            {outcome.result.code}
          </output>
          <CopyButton text={outcome.result.code} label="the UDAI" />
        </>
      ) : (
        <>
          <Button icon={KeyRound} disabled={!hydrated} busy={pending} onClick={show}>
            Show the UDAI
          </Button>
          <div role="alert">{outcome && <FieldError>{outcome.message}</FieldError>}</div>
        </>
      )}
    </div>
  );
}
