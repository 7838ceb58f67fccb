import { z } from "zod";
import type { Handle, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { openOn } from "@/lib/registry/operations/journal";

/** The id of a handle's row, which is the same whichever registry holds it. */
export const handleRowId = z.guid("Choose a handle.");

/** Locks the row, so that two changes to one handle are planned in turn. */
export async function lockHandle(tx: Transaction, id: string): Promise<Handle> {
  const [handle] = await tx.$queryRaw<Handle[]>`SELECT * FROM "Handle" WHERE id = ${id}::uuid FOR UPDATE`;
  if (!handle) throw new Problem("This handle has been deleted.");
  return handle;
}

/** A write holds the whole contact, so one planned behind another would undo it. */
export async function requireSettled(tx: Transaction, { handleId }: Handle): Promise<void> {
  const open = await tx.operation.findFirst({ where: openOn(`handle:${handleId}`) });
  if (open) {
    throw new Problem(`${open.actorName} has a change to ${handleId} on its way to the registry. Wait for that first.`);
  }
}
