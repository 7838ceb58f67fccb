"use client";

import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import { Button, ButtonLink } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { TakeFocus } from "@/components/ui/take-focus";
import { spellCount } from "@/lib/platform/spell-count";
import type { HandleDetail } from "@/lib/portfolio/handles/get-handle";
import { removeHandle } from "@/server/actions/portfolio/handles";

export function DeleteHandleDialog({ handle: { id, handleId, use } }: { handle: HandleDetail }): ReactNode {
  const inUse = use.domains > 0;
  return (
    <Dialog
      title={inUse ? `${handleId} cannot be deleted yet` : `Delete ${handleId}?`}
      description={
        inUse
          ? `It is a contact of ${spellCount(use.domains, "domain")}. Choose another contact there first.`
          : "The registry deletes it if nothing there uses it. This cannot be undone."
      }
      trigger={<Button icon={Trash2}>Delete</Button>}
    >
      {inUse ? <DialogButtons close="Back to the handle" /> : <DeleteHandleForm id={id} />}
    </Dialog>
  );
}

function DeleteHandleForm({ id }: { id: string }): ReactNode {
  const write = useWriteForm({ initial: { id }, action: removeHandle });
  if (write.accepted) {
    return (
      <TakeFocus>
        <OperationNotice operation={write.accepted} doneTitle="The handle is deleted" />
        <div className="flex justify-end">
          <ButtonLink variant="primary" href="/handles" replace>
            Back to handles
          </ButtonLink>
        </div>
      </TakeFocus>
    );
  }
  return <WriteDialogForm write={write} label="Delete handle" danger />;
}
