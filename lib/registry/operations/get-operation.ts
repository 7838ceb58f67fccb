import { z } from "zod";
import type { Charge } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { type EvidenceView, readEvidence } from "./evidence";
import { isReadable, type Journal, kindOf, openStates } from "./journal";
import { type OperationView, viewOperation } from "./operation-view";

interface OperationDetail extends OperationView {
  evidence: EvidenceView[];
  /** It was sent and settled, so any lack of evidence is down to its age. */
  pruned: boolean;
  charges: Charge[];
  /** Open operations that must be settled before this one can go. */
  waitingFor: OperationView[];
  /** What else would follow from withdrawing it. */
  ifWithdrawn?: string;
}

export async function getOperation({ db }: Platform, id: string): Promise<OperationView | undefined> {
  const operation = z.guid().safeParse(id).success ? await db.operation.findUnique({ where: { id } }) : null;
  return operation ? viewOperation(operation) : undefined;
}

export async function getOperationDetail(platform: Journal, id: string): Promise<OperationDetail | undefined> {
  const { db } = platform;
  if (!z.guid().safeParse(id).success) return undefined;
  const operation = await db.operation.findUnique({ where: { id }, include: { charges: true } });
  if (!operation) return undefined;

  const { subject, position, urgent, after, state } = operation;
  const ahead = urgent
    ? { urgent: true, position: { lt: position } }
    : { OR: [{ urgent: true }, { position: { lt: position } }] };
  const waitingFor =
    state === "queued"
      ? await db.operation.findMany({
          where: { state: { in: openStates }, OR: [{ id: { in: after } }, { subject, ...ahead }] },
          orderBy: { position: "asc" },
        })
      : [];
  return {
    ...viewOperation(operation),
    evidence: await readEvidence(platform, id),
    pruned: operation.sentAt !== null && operation.settledAt !== null,
    charges: operation.charges,
    waitingFor: waitingFor.map(viewOperation),
    ifWithdrawn:
      state === "queued" && isReadable(platform, operation)
        ? await kindOf(platform, operation).ifWithdrawn?.(db, operation)
        : undefined,
  };
}
