import type { Operation, OperationState } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";

/** An operation without its secrets, fit to send to a browser. Instants are ISO text. */
export interface OperationView {
  id: string;
  kind: string;
  state: OperationState;
  /** Neither done nor refused. */
  open: boolean;
  summary: string;
  /** The xn-- name, when it concerns a domain. */
  domainName: string | null;
  handleId: string | null;
  actionId: string;
  actorName: string;
  attempts: number;
  /** Why it was refused, or is still open. */
  fault: Fault | null;
  /** The expiry that the registry gave in its answer. */
  expiresAt: string | null;
  /** It asked for a transfer, which the other registrar was given until then to answer. */
  waitsUntil: string | null;
  /** The registry issued a transfer code, and nobody has seen it yet. */
  hasCodeToShow: boolean;
  /** No copy of it can be at the registry. */
  canWithdraw: boolean;
  createdAt: string;
  settledAt: string | null;
}

export function viewOperation(operation: Operation): OperationView {
  const { id, kind, state, summary, subject, actionId, actorName, attempts } = operation;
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
    fault: operation.fault as Fault | null,
    expiresAt: (operation.result as { expiresAt?: string } | null)?.expiresAt ?? null,
    waitsUntil: (operation.result as { waitsUntil?: string } | null)?.waitsUntil ?? null,
    hasCodeToShow: operation.sealedIssued !== null,
    canWithdraw: state === "queued" && operation.sentAt === null,
    createdAt: operation.createdAt.toISOString(),
    settledAt: operation.settledAt?.toISOString() ?? null,
  };
}
