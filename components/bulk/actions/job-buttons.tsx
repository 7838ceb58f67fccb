"use client";

import { RotateCw } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { discard, retry } from "@/server/actions/bulk/actions";

export function DiscardButton({ jobId }: { jobId: string }): ReactNode {
  const router = useRouter();
  return (
    <ActionButton action={discard} input={{ jobId }} onDone={() => router.replace("/bulk")}>
      Discard
    </ActionButton>
  );
}

export function RetryButton(props: { jobId: string; rows: "failed" | "stopped"; children: ReactNode }): ReactNode {
  const router = useRouter();
  const { children, ...input } = props;
  return (
    <ActionButton icon={RotateCw} action={retry} input={input} onDone={({ id }) => router.push(`/bulk/${id}`)}>
      {children}
    </ActionButton>
  );
}
