import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { type OperationKind, type Settling, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { tallyHandleUse } from "./handle-use";
import { handleRowId, lockHandle, requireSettled } from "./require-handle";
import { summariseHandle } from "./search-handles";

export const handleDeletionInput = z.object({ key: operationKey, id: handleRowId });

async function forget(settling: Settling<object>, verb: string): Promise<void> {
  const { tx, operation } = settling;
  const write = writeOf(operation);
  if (write.type !== "deleteHandle") throw new Error(`${operation.id} does not delete a handle`);
  await tx.handle.deleteMany({ where: { connectionId: operation.connectionId, handleId: write.handleId } });
  await auditWrite(settling, `${verb} the handle ${write.handleId} for ${write.contact.name}`);
}

export const handleDeletion: OperationKind<object> = {
  name: "handle.delete",
  input: z.object({}),
  record: (recording) => forget(recording, "Deleted"),
  async refused(settling, fault) {
    // The registry clears out unused handles without telling us.
    if (fault.cause === "missingHandle") await forget(settling, "Found that the registry had already deleted");
  },
};

/** The registry has the last word: it refuses while anything there, known to us or not, names the handle. */
export function deleteHandle(
  portal: Portal,
  actor: Actor,
  { key, id }: z.output<typeof handleDeletionInput>,
): Promise<OperationView> {
  return submit(portal, { actor, key, request: { deleteHandle: id } }, async ({ tx }) => {
    const handle = await lockHandle(tx, id);
    const { handleId, contact } = summariseHandle(handle);
    await requireSettled(tx, handle);
    const { domains } = await tallyHandleUse(tx, [handle]);
    if (domains > 0) {
      const users = domains === 1 ? "a domain" : `${spellNumber(domains)} domains`;
      throw new Problem(`${handleId} is still a contact of ${users}. Choose another contact there first.`);
    }
    const [waiting] = await tx.$queryRaw<{ summary: string }[]>`
      SELECT summary FROM "Operation"
      WHERE state NOT IN ('done', 'refused')
        AND jsonb_path_exists(write, '$.**.handleId ? (@ == $id)', jsonb_build_object('id', ${handleId}::text))
      LIMIT 1`;
    if (waiting) throw new Problem(`${handleId} is needed by a write that is on its way ("${waiting.summary}").`);
    return {
      kind: handleDeletion,
      connectionId: handle.connectionId,
      summary: `Delete the handle ${handleId} for ${contact.name}`,
      input: {},
      write: { type: "deleteHandle", handleId, contact },
    };
  });
}
