"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { IssuedCode } from "@/components/registry/operations/issued-code";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { DialogButtons } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import type { OperationView } from "@/lib/registry/operations/operation-view";

/** A write that the registry accepted, and that did not read back as it was sent. */
export function NotAsAsked({ operation: { fault } }: { operation: OperationView }): ReactNode {
  return (
    <Notice tone="danger" title="The registry does not hold what was asked">
      <p>{fault?.message}</p>
      <p>{fault?.advice}</p>
    </Notice>
  );
}

/** Takes a form's place in its dialog. */
export function WriteResult(props: { operation: OperationView; doneTitle: string; codeLabel?: string }): ReactNode {
  const { operation, doneTitle, codeLabel } = props;
  const router = useRouter();
  // A change of status, or a deletion, takes this dialog off the page, so that dialog refreshes it on closing.
  const movesStatus = ["domain.cancel", "domain.restore", "domain.answerTransfer", "host.delete"].includes(
    operation.kind,
  );
  useEffect(() => {
    if (!movesStatus) router.refresh();
  }, [router, movesStatus, operation.open]);
  return (
    <TakeFocus>
      {operation.state === "done" && operation.fault ? (
        <NotAsAsked operation={operation} />
      ) : (
        <OperationNotice operation={operation} doneTitle={doneTitle} />
      )}
      <IssuedCode operationId={operation.hasCodeToShow ? operation.id : undefined} label={codeLabel} atOnce />
      <DialogButtons close={operation.kind === "domain.answerTransfer" ? "Done" : "Back to the domain"} />
    </TakeFocus>
  );
}
