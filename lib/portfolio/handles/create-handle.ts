import { randomInt } from "node:crypto";
import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { holderName } from "@/lib/registry/contacts/holder";
import type { Contact } from "@/lib/registry/model";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { type OperationKind, type Step, writeOf } from "@/lib/registry/operations/journal";
import type { ContactOrigin } from "@/lib/registry/writes";
import { cacheHandles } from "./cache-handles";

const storedCreation = z.object({
  customerId: z.string().nullable(),
});
type HandleCreation = z.output<typeof storedCreation>;

/** Our id only stood in for the registry's, in this write and in those that wait for it. None of those has been sent. */
async function takeRegistrysId(tx: Transaction, operationId: string, ours: string, theirs: string): Promise<void> {
  const [from, to] = [JSON.stringify(ours), JSON.stringify(theirs)];
  await tx.$executeRaw`
    UPDATE "Operation" SET write = replace(write::text, ${from}, ${to})::jsonb,
      input = replace(input::text, ${from}, ${to})::jsonb, summary = replace(summary, ${ours}, ${theirs}),
      subject = CASE WHEN id = ${operationId}::uuid THEN ${`handle:${theirs}`} ELSE subject END
    WHERE id = ${operationId}::uuid OR state = 'queued' AND ${operationId}::uuid = ANY("after")`;
}

export const handleCreation: OperationKind<HandleCreation> = {
  name: "handle.create",
  input: storedCreation,
  async record(recording) {
    const { platform, tx, operation, input, result } = recording;
    const write = writeOf(operation);
    if (write.type !== "createHandle") throw new Error(`${operation.id} does not create a handle`);
    const { connectionId } = operation;
    const { contact } = write;
    const { handleId } = result.handle ?? write;
    if (handleId !== write.handleId) await takeRegistrysId(tx, operation.id, write.handleId, handleId);
    await cacheHandles(tx, connectionId, [result.handle ?? { handleId, contact }], platform.clock.real());
    await tx.handle.update({
      where: { connectionId_handleId: { connectionId, handleId } },
      data: { customerId: input.customerId },
    });
    const summary = `Created the handle ${handleId} for ${holderName(contact)}`;
    await auditWrite(recording, summary, { subject: `handle:${handleId}` });
  },
};

/** No I, L, O, 0 or 1, since ids are read out over the phone. */
const letters = "ABCDEFGHJKMNPQRSTUVWXYZ23456789";

export function newHandleId(): string {
  return `RH${Array.from({ length: 10 }, () => letters[randomInt(letters.length)]).join("")}`;
}

export function handleCreationStep(
  { connectionId, customerId }: HandleCreation & { connectionId: string },
  handleId: string,
  contact: Contact,
  basedOn?: ContactOrigin,
): Step<HandleCreation> {
  return {
    kind: handleCreation,
    connectionId,
    summary: `Create the handle ${handleId} for ${holderName(contact)}`,
    input: { customerId },
    write: { type: "createHandle", handleId, contact, basedOn },
  };
}
