import { randomInt } from "node:crypto";
import { type OperationKind, type Step, writeOf } from "@/lib/operations/journal";
import { audit } from "@/lib/platform/audit";
import type { Contact } from "@/lib/registry/model";
import { cacheHandles } from "./cache-handles";

interface HandleCreation {
  customerId: string | null;
}

export const handleCreation: OperationKind<HandleCreation> = {
  name: "handle.create",
  async record({ platform, tx, operation, input, result, actor, now }) {
    const write = writeOf(operation);
    if (write.type !== "createHandle") throw new Error(`${operation.id} does not create a handle`);
    const { connectionId } = operation;
    const { handleId, contact } = write;
    await cacheHandles(tx, connectionId, [result.handle ?? { handleId, contact }], platform.clock.real());
    await tx.handle.update({
      where: { connectionId_handleId: { connectionId, handleId } },
      data: { customerId: input.customerId },
    });
    await audit(tx, {
      at: now,
      actor,
      event: operation.kind,
      subject: operation.subject,
      summary: `Created the handle ${handleId} for ${contact.name}`,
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
): Step<HandleCreation> {
  return {
    kind: handleCreation,
    connectionId,
    summary: `Create the handle ${handleId} for ${contact.name}`,
    input: { customerId },
    write: { type: "createHandle", handleId, contact },
  };
}
