import { useRouter } from "next/navigation";
import { useEffect, useState, useTransition } from "react";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Outcome } from "@/server/outcome";
import { useWriteForm, type WriteForm } from "./use-write-form";

interface Options<Values, Seen> {
  initial: Values;
  /** How the page now shows what is being changed. */
  seen: Seen;
  action: (values: Values & { key: string }, seen: Seen) => Promise<Outcome<OperationView>>;
}

interface GuardedForm<Values> extends WriteForm<Values> {
  /** Somebody else got there first. The next try replaces what they did. */
  contested: boolean;
  /** The page is catching up with them, and the next try must wait for that. */
  refreshing: boolean;
}

/** A write that carries what its form opened on, so that it is not sent over a change that the person has not seen. */
export function useGuardedWriteForm<Values extends object, Seen>({
  initial,
  seen,
  action,
}: Options<Values, Seen>): GuardedForm<Values> {
  const router = useRouter();
  const [opened] = useState(seen);
  const [refreshing, startRefresh] = useTransition();
  const [warned, setWarned] = useState(false);
  const write = useWriteForm<Values>({ initial, action: (values) => action(values, warned ? seen : opened) });
  const conflictId = write.refused?.fault?.id === "CHANGED_MEANWHILE" ? write.refused.id : undefined;
  if (conflictId && !warned) setWarned(true);
  useEffect(() => {
    if (conflictId) startRefresh(() => router.refresh());
  }, [conflictId, router]);
  return { ...write, contested: conflictId !== undefined, refreshing };
}
