"use client";

import { Plus, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Button, ButtonLink, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { ActionButton } from "@/components/ui/form/action-button";
import { TextareaField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { NzDate } from "@/components/ui/nz-date";
import type { CustomerNote } from "@/lib/platform/database";
import { deleteNote, saveNote } from "@/server/actions/accounts/customers";

interface Props {
  customerId: string;
  notes: CustomerNote[];
  canWrite: boolean;
  newer: string | undefined;
  older: string | undefined;
}

export function NotesCard({ customerId, notes, canWrite, newer, older }: Props): ReactNode {
  const router = useRouter();
  function added(): void {
    if (newer) router.replace(`/customers/${customerId}`);
    router.refresh();
  }
  const add = (
    <FormDialog
      title="Add a note"
      description="Only staff see it."
      trigger={
        <Button size="sm" icon={Plus}>
          Add a note
        </Button>
      }
      initial={{ customerId, text: "" }}
      action={saveNote}
      onDone={added}
      submit="Save note"
    >
      <TextareaField name="text" label="Note" rows={5} />
    </FormDialog>
  );
  return (
    <Card title="Notes" actions={canWrite && add}>
      {notes.length === 0 ? (
        <p className="text-muted">No notes yet.</p>
      ) : (
        <ul className="space-y-3">
          {notes.map((note) => (
            <li key={note.id} className="flex items-start gap-2 not-first:border-t not-first:pt-3">
              <div className="min-w-0 flex-1">
                <p className="wrap-anywhere whitespace-pre-wrap">{note.text}</p>
                <p className="mt-0.5 text-xs text-muted">
                  {note.authorName} · <NzDate value={note.createdAt} time />
                </p>
              </div>
              {canWrite && (
                <Dialog
                  title="Remove this note?"
                  description="It cannot be brought back. The audit log will say that you removed one."
                  trigger={<IconButton label="Remove the note" icon={Trash2} />}
                >
                  <DialogButtons>
                    <ActionButton variant="danger" action={deleteNote} input={{ noteId: note.id }}>
                      Remove
                    </ActionButton>
                  </DialogButtons>
                </Dialog>
              )}
            </li>
          ))}
        </ul>
      )}
      {(newer || older) && (
        <nav aria-label="Pages of notes" className="mt-4 flex gap-2">
          {newer && (
            <ButtonLink size="sm" href={newer} scroll={false}>
              Newer notes
            </ButtonLink>
          )}
          {older && (
            <ButtonLink size="sm" href={older} scroll={false}>
              Older notes
            </ButtonLink>
          )}
        </nav>
      )}
    </Card>
  );
}
