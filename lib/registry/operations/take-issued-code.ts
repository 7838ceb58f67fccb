import { type Actor, audit } from "@/lib/platform/audit";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { OperationInput } from "./intervene";

/** Gives the transfer code that a write brought back, once, and notes who saw it. */
export async function takeIssuedCode(
  { db, secrets, clock }: Platform,
  actor: Actor,
  { operationId }: OperationInput,
): Promise<{ code: string }> {
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    const [held] = await tx.$queryRaw<{ sealedIssued: string | null; subject: string }[]>`
      SELECT "sealedIssued", subject FROM "Operation" WHERE id = ${operationId}::uuid FOR UPDATE`;
    if (!held?.sealedIssued) throw new Problem("This UDAI has been shown already. Issue a new one if it was lost.");

    await tx.operation.update({ where: { id: operationId }, data: { sealedIssued: null } });
    await audit(tx, {
      at,
      actor,
      event: "domain.udai.shown",
      subject: held.subject,
      summary: "Saw the UDAI",
      operationId,
    });
    return { code: secrets.open(held.sealedIssued) };
  });
}
