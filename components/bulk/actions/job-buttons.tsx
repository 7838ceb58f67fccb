"use client";

import { RotateCw } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { discard, retry } from "@/server/actions/bulk/actions";

export function DiscardButton({ jobId }: { jobId: string }): ReactNode {
  const router = useRouter();
  const action: typeof discard = async (input) => {
    const outcome = await discard(input);
    if (outcome.ok) router.replace("/bulk");
    return outcome;
  };
  return (
    <ActionButton action={action} input={{ jobId }}>
      Discard
    </ActionButton>
  );
}

export function RetryButton(props: { jobId: string; rows: "failed" | "stopped"; children: ReactNode }): ReactNode {
  const router = useRouter();
  const { children, ...input } = props;
  const action: typeof retry = async (input) => {
    const outcome = await retry(input);
    if (outcome.ok) router.push(`/bulk/${outcome.result.id}`);
    return outcome;
  };
  return (
    <ActionButton icon={RotateCw} action={action} input={input}>
      {children}
    </ActionButton>
  );
}
