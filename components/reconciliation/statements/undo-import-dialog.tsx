"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { undo } from "@/server/actions/reconciliation/statements";

export function UndoImportDialog({ fileId, fileName }: { fileId: string; fileName: string }): ReactNode {
  return (
    <FormDialog
      danger
      title="Undo this import?"
      description="Its lines leave the ledger, except those that another file or a fetch gave too. Your charges for its days will wait for a statement again."
      trigger={
        <Button size="sm" aria-label={`Undo the import of ${fileName}`}>
          Undo
        </Button>
      }
      initial={{ fileId }}
      action={undo}
      submit="Undo import"
    >
      <p className="font-medium wrap-anywhere">{fileName}</p>
    </FormDialog>
  );
}
