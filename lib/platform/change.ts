// Apart from the audit log, since forms in the browser compare values too.
import { z } from "zod";

export const storedChanges = z.array(
  z.object({
    field: z.string(),
    before: z.string().nullable().default(null),
    after: z.string().nullable().default(null),
  }),
);

/** One field, in words ready to show. */
export type Change = z.output<typeof storedChanges>[number];

/** Of an audit entry, or any other row that keeps them. */
export function changesOf({ changes }: { changes: unknown }): Change[] {
  return storedChanges.parse(changes ?? []);
}

export function changeOf(field: string, before: string | undefined, after: string | undefined): Change[] {
  return before === after ? [] : [{ field, before: before || null, after: after || null }];
}
