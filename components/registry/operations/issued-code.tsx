"use client";

import { KeyRound } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useRef, useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { FieldError } from "@/components/ui/field";
import { callAction } from "@/components/ui/form/call-action";
import { useUntilHydrated } from "@/components/ui/use-hydrated";
import { capitalise } from "@/lib/portfolio/domains/code-words";
import { showIssuedCode } from "@/server/actions/registry/operations";
import type { Outcome } from "@/server/outcome";

interface Props {
  /** The operation that holds a UDAI which nobody has seen, if there is one. */
  operationId: string | undefined;
  /** Shows it without being asked, to the person who has just caused it. */
  atOnce?: boolean;
  /** The code came with something else, so it waits for its button rather than ask for a password at once. */
  incidental?: boolean;
  /** What its zone calls it. */
  label?: string;
}

/** The portal forgets a UDAI as it shows it. Keep this mounted, so that a refresh of the page does not lose it. */
export function IssuedCode({ operationId, atOnce, incidental, label = "UDAI" }: Props): ReactNode {
  const [outcome, setOutcome] = useState<Outcome<{ code: string }>>();
  const asking = useRef(false);
  const waiting = useUntilHydrated();
  const show = useCallback(
    (interrupt: boolean) => {
      if (!operationId || asking.current) return;
      asking.current = true;
      void callAction(showIssuedCode, { operationId }, { interrupt }).then((answer) => {
        asking.current = answer.ok;
        setOutcome(answer);
      });
    },
    [operationId],
  );
  useEffect(() => {
    if (atOnce) show(!incidental);
  }, [atOnce, incidental, show]);

  if (outcome?.ok) {
    return (
      <Card
        title={capitalise(label)}
        description="Give this to the registrant now: it will not be shown again. Whoever has it can move the domain to another registrar."
      >
        <div className="flex flex-wrap items-center gap-3">
          <output
            aria-label={capitalise(label)}
            className="rounded-md border bg-sunken px-3 py-1.5 font-mono text-xl tracking-wider wrap-anywhere select-all"
          >
            {outcome.result.code}
          </output>
          <CopyButton text={outcome.result.code} label={`the ${label}`} />
        </div>
      </Card>
    );
  }
  if (!operationId) return null;
  return (
    <Card title={capitalise(label)} description="There is a new code for moving this domain. It can be shown once.">
      <div className="flex flex-wrap items-center gap-3">
        <Button icon={KeyRound} {...waiting} busy={atOnce && !outcome} onClick={() => show(true)}>
          Show the {label}
        </Button>
        <div role="alert">
          {outcome && outcome.code !== "unconfirmed" && <FieldError>{outcome.message}</FieldError>}
        </div>
      </div>
    </Card>
  );
}
