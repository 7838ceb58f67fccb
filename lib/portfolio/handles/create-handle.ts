import { randomInt } from "node:crypto";
import { z } from "zod";
import { audit } from "@/lib/platform/audit";
import type { Transaction } from "@/lib/platform/database";
import { holderName } from "@/lib/registry/contacts/holder";
import type { Contact } from "@/lib/registry/model";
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
  async record({ platform, tx, operation, input, result, actor, now }) {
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
    await audit(tx, {
      at: now,
      actor,
      event: operation.kind,
      subject: `handle:${handleId}`,
      summary: `Created the handle ${handleId} for ${holderName(contact)}`,
      operationId: operation.id,
    });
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
