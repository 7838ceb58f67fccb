"use client";

import { useRouter } from "next/navigation";
import { type ComponentProps, type ReactNode, useState, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { FieldError } from "@/components/ui/field";
import { useUntilHydrated } from "@/components/ui/use-hydrated";
import type { Outcome } from "@/server/outcome";
import { callAction } from "./call-action";

/** Only a client component can give it an icon: one cannot be sent from the server. */
interface Props<Input, Result> extends Omit<ComponentProps<typeof Button>, "onClick"> {
  action: (input: Input) => Promise<Outcome<Result>>;
  input: NoInfer<Input>;
  onDone?: (result: Result) => void;
}

/** Runs an action that needs no form and is harmless to repeat, then refreshes the page. */
export function ActionButton<Input, Result>({ action, input, onDone, ...button }: Props<Input, Result>): ReactNode {
  const router = useRouter();
  const waiting = useUntilHydrated();
  const [pending, startTransition] = useTransition();
  const [error, setError] = useState<string>();
  const run = (): void =>
    startTransition(async () => {
      const outcome = await callAction(action, input);
      setError(outcome.ok ? undefined : outcome.message);
      if (!outcome.ok) return;
      onDone?.(outcome.result);
      router.refresh();
    });
  return (
    <>
      <Button {...button} {...waiting} busy={pending} onClick={run} />
      {error && (
        <div role="alert" className="order-last basis-full">
          <FieldError>{error}</FieldError>
        </div>
      )}
    </>
  );
}
