import type { Operation } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";
import { faultOf, storedResult } from "@/lib/registry/stored";

/** An operation without its secrets, fit to send to a browser. Instants are ISO text. */
export interface OperationView extends Pick<
  Operation,
  "id" | "kind" | "state" | "summary" | "actionId" | "actorName" | "attempts"
> {
  /** Neither done nor refused. */
  open: boolean;
  /** The xn-- name, when it concerns a domain. */
  domainName: string | null;
  handleId: string | null;
  /** Why it was refused, or is still open. */
  fault: Fault | null;
  /** The expiry that the registry gave in its answer. */
  expiresAt: string | null;
  /** It asked for a transfer, which the other registrar was given until then to answer. */
  waitsUntil: string | null;
  /** What a cancellation credited its customer, with GST. */
  refundCents: number | null;
  /** The registry issued a transfer code, and nobody has seen it yet. */
  hasCodeToShow: boolean;
  /** No copy of it can be at the registry. */
  canWithdraw: boolean;
  createdAt: string;
  settledAt: string | null;
}

/** The portal that might have sent it is gone, so no copy can still be on its way. */
export const heldBack: Fault = {
  id: "HELD",
  message: "This was open when the backup was taken, and the registry has no record of it.",
  advice: "It goes when an admin resumes work, unless it is withdrawn.",
};

export function viewOperation(operation: Operation): OperationView {
  const { id, kind, state, summary, subject, actionId, actorName, attempts } = operation;
  const fault = faultOf(operation);
  const result = storedResult.parse(operation.result);
  const named = (prefix: string): string | null => (subject.startsWith(prefix) ? subject.slice(prefix.length) : null);
  return {
    id,
    kind,
    state,
    open: state !== "done" && state !== "refused",
    summary,
    domainName: named("domain:"),
    handleId: named("handle:"),
    actionId,
    actorName,
    attempts,
    fault,
    expiresAt: result?.expiresAt ?? null,
    waitsUntil: result?.waitsUntil ?? null,
    refundCents: result?.refundCents ?? null,
    hasCodeToShow: operation.sealedIssued !== null,
    canWithdraw: state === "queued" && (operation.sentAt === null || fault?.id === heldBack.id),
    createdAt: operation.createdAt.toISOString(),
    settledAt: operation.settledAt?.toISOString() ?? null,
  };
}
