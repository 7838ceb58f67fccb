import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { CustomerNote } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { typedParagraphs } from "@/lib/platform/typed-text";
import { operationKey } from "@/lib/registry/operations/submit";
import { customerId, requireCustomer } from "./require-customer";

export const noteInput = z.object({
  key: operationKey,
  customerId,
  text: typedParagraphs(5_000, {
    blank: "Write a note.",
    long: "Keep a note to 5,000 characters.",
    control: "This holds a control character. Type it again.",
  }),
});

export const noteRemovalInput = z.object({ noteId: z.guid() });

// The audit log never gets a note's words: what is pasted by mistake could not be taken out of it.
export async function addNote({ db, clock }: Platform, actor: Actor, input: z.output<typeof noteInput>): Promise<void> {
  const at = await clock.now();
  const { key, text } = input;
  await db.$transaction(async (tx) => {
    const { id, name } = await requireCustomer(tx, input.customerId);
    const { count } = await tx.customerNote.createMany({
      skipDuplicates: true,
      data: { key, text, customerId: id, authorName: actor.name, createdAt: at },
    });
    if (count > 0) {
      const summary = `Added a note about ${name}`;
      await audit(tx, { at, actor, event: "customer.note", subject: `customer:${id}`, summary });
    } else if ((await tx.customerNote.count({ where: { key, text } })) === 0) {
      throw new Problem("This form had already saved a note in other words. Send it again to add this one too.");
    }
  });
}

export async function removeNote(
  { db, clock }: Platform,
  actor: Actor,
  { noteId }: z.output<typeof noteRemovalInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const [note] = await tx.$queryRaw<
      CustomerNote[]
    >`DELETE FROM "CustomerNote" WHERE id = ${noteId}::uuid RETURNING *`;
    if (!note) return;
    const summary = `Removed ${note.authorName}'s note of ${spellDate(note.createdAt)}`;
    await audit(tx, { at, actor, event: "customer.note.remove", subject: `customer:${note.customerId}`, summary });
  });
}

/** Newest first. */
export function listNotes({ db }: Platform, id: string, query: PageQuery, size?: number): Promise<Page<CustomerNote>> {
  const where = { customerId: id };
  return readPage<CustomerNote>(query, {
    size,
    sort: { field: "createdAt", type: "date", descending: true },
    count: () => db.customerNote.count({ where }),
    fetch: (seek) => db.customerNote.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
}
