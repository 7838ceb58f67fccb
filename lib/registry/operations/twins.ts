import type { Operation } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";
import type { Finding, Outcome, Write } from "@/lib/registry/writes";
import { type Journal, writeIfReadable, writeOf } from "./journal";

/** What two writes share if the registry would show the same after either. Undefined for one that costs nothing. */
function purchaseOf(write: Write): string | undefined {
  if (write.type === "renewDomain") return `${write.type} ${new Date(write.currentExpiry).toISOString()}`;
  return ["createDomain", "transferDomain", "restoreDomain"].includes(write.type) ? write.type : undefined;
}

function undoes({ type }: Write): boolean {
  return type === "cancelDomain" || type === "answerTransfer";
}

/**
 * An object shows that a purchase was made, but not by which write. If another of ours has been credited with it since
 * this one was queued, this one bought nothing, and must not be charged for.
 */
export async function unlessTwin<Answer extends Outcome | Finding>(
  { db }: Journal,
  operation: Operation,
  answer: Answer,
): Promise<Answer | { state: "refused"; fault: Fault }> {
  const purchase = purchaseOf(writeOf(operation));
  if (answer.state !== "done" || !answer.inferred || !purchase) return answer;
  const { id, subject, createdAt } = operation;
  const since = await db.operation.findMany({
    where: { subject, id: { not: id }, state: "done", settledAt: { gt: createdAt } },
    orderBy: [{ settledAt: "desc" }, { position: "desc" }],
  });
  const twin = since.find((other) => {
    const write = writeIfReadable(other);
    return write && (purchaseOf(write) === purchase || undoes(write));
  });
  if (!twin || undoes(writeOf(twin))) return answer;
  const message = `${twin.actorName} had already done this ("${twin.summary}").`;
  return { state: "refused", fault: { id: "ALREADY_DONE", message, advice: "Nothing more was charged." } };
}
