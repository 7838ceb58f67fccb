"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import type { Outcome } from "@/server/outcome";
import { callAction } from "./call-action";

interface Props<Input> {
  label: string;
  title: string;
  description: string;
  confirm: string;
  primary?: boolean;
  action: (input: Input) => Promise<Outcome<unknown>>;
  input: NoInfer<Input>;
}

/** Asks before an action that touches many things and is harmless to repeat, then refreshes the page. */
export function ConfirmAllButton<Input>({ label, confirm, primary, action, input, ...words }: Props<Input>): ReactNode {
  const router = useRouter();
  // What was on the screen when the question was asked, though the page behind may refresh.
  const [asked, setAsked] = useState<{ input: Input } & typeof words>();
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();
  const run = (): void =>
    startTransition(async () => {
      const outcome = await callAction(action, asked?.input ?? input);
      if (!outcome.ok) return setError(outcome.message);
      setAsked(undefined);
      router.refresh();
    });
  const toggle = (open: boolean): void => {
    setError(undefined);
    setAsked(open ? { input, ...words } : undefined);
  };
  const { title, description } = asked ?? words;
  return (
    <Dialog
      title={title}
      description={description}
      open={Boolean(asked)}
      onOpenChange={toggle}
      trigger={<Button variant={primary ? "primary" : "secondary"}>{label}</Button>}
    >
      <div className="space-y-4">
        {error && <Notice tone="danger">{error}</Notice>}
        <DialogButtons>
          <Button variant="primary" busy={pending} onClick={run}>
            {confirm}
          </Button>
        </DialogButtons>
      </div>
    </Dialog>
  );
}
