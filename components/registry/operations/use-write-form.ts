import { useRouter } from "next/navigation";
import { useEffect, useState } from "react";
import { type FormOptions, type FormState, useActionForm } from "@/components/ui/form/use-action-form";
import { CLIENT_LOCKED } from "@/lib/portfolio/domains/client-locks";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { PARTLY_DONE } from "@/lib/registry/writes";
import { useOperation } from "./use-operation";

export interface WriteForm<Values> {
  form: FormState<Values>;
  /** The write, while it is open or once it is done. Show it in place of the form. */
  accepted: OperationView | undefined;
  /** The last write, if it was refused. Show it in the form, which still holds what was typed. */
  refused: OperationView | undefined;
}

/** A form whose action writes to a registry. It follows the operation to its end. */
export function useWriteForm<Values extends object>(
  options: Omit<FormOptions<Values, OperationView>, "onDone">,
): WriteForm<Values> {
  const [sent, setSent] = useState<OperationView>();
  const operation = useOperation(sent);
  const refused = operation?.state === "refused" ? operation : undefined;
  const router = useRouter();
  // The page did not know of the lock, which it can offer to lift, or of what the write has left changed.
  const outdatedBy = [CLIENT_LOCKED, PARTLY_DONE].includes(refused?.fault?.id ?? "") && refused?.id;
  useEffect(() => {
    if (outdatedBy) router.refresh();
  }, [outdatedBy, router]);
  const form = useActionForm<Values, OperationView>({
    initial: options.initial,
    // The old key would only find the refusal again.
    action: (input) => options.action(refused ? { ...input, key: `${input.key}.${refused.id}` } : input),
    onDone: setSent,
  });
  return {
    form,
    accepted: refused ? undefined : operation,
    refused: form.pending || form.failure ? undefined : refused,
  };
}
