import { forgetOldTries } from "@/lib/platform/abuse/limit";
import { portalActor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { checkWaitingTransfers } from "@/lib/portfolio/transfers/check-waiting-transfers";
import { CODE_KEPT_DAYS } from "@/lib/registry/operations/evidence";
import type { Portal } from "@/lib/registry/operations/portal";
import { connectionLanes } from "@/lib/registry/routines/lanes";
import type { Routine } from "@/lib/registry/routines/routine";
import { declineRequest } from "./decide-request";

/** How long a request, and so its UDAIs, may wait for approval. */
const WAIT_DAYS = 14;

async function tidyRequests(portal: Portal, signal: AbortSignal): Promise<void> {
  const { db, clock } = portal;
  const now = await clock.now();
  const olderThan = (days: number): { lt: Date } => ({ lt: new Date(now.getTime() - days * DAY_MS) });
  await db.transferDraft.deleteMany({ where: { expiresAt: { lte: now } } });
  await db.transferItem.updateMany({
    where: { codeFingerprint: { not: null }, request: { createdAt: olderThan(CODE_KEPT_DAYS) } },
    data: { codeFingerprint: null, sealedCode: null },
  });
  await forgetOldTries(portal);

  const reason = `We did not get to it within ${WAIT_DAYS} days, so we no longer keep the UDAI. We are sorry: please ask again.`;
  const lapsed = await db.transferRequest.findMany({
    where: { job: { state: "waiting" }, createdAt: olderThan(WAIT_DAYS) },
  });
  for (const { id } of lapsed) {
    if (signal.aborted) return;
    await declineRequest(portal, portalActor, { requestId: id, reason }).catch((error: unknown) => {
      // Somebody has just approved it.
      if (!(error instanceof Problem)) throw error;
    });
  }
}

export const transferRoutines: Routine[] = [
  { name: "waiting transfers", every: 30, eachSandboxDay: true, lanes: connectionLanes, run: checkWaitingTransfers },
  { name: "tidy transfer requests", every: 60, run: tidyRequests },
];
