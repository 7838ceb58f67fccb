import { awaitPublicShare } from "@/lib/platform/abuse/public-share";
import { Problem } from "@/lib/platform/problem";
import { readBack } from "@/lib/portfolio/domains/read-back";
import { requireName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { tryNow } from "@/lib/registry/operations/submit";
import { advanceRequest } from "./advance-request";

/** After this, the visitor is shown the status page, and the worker carries on. */
const PATIENCE_MS = 6_000;

async function drive(portal: Portal, id: string, patient: AbortSignal): Promise<void> {
  for (let last = ""; !patient.aborted;) {
    const items = await advanceRequest(portal, id, true);
    const standing = JSON.stringify(items.map(({ id, step, awaitingId }) => [id, step, awaitingId]));
    if (items.length === 0 || standing === last) return;
    last = standing;
    for (const { name, awaitingId, operationId } of items) {
      if (patient.aborted) return;
      // A write is a read and a send.
      await awaitPublicShare(portal, (await requireName(portal.db, name)).connectionId, awaitingId ? 2 : 1);
      if (awaitingId) await tryNow(portal, awaitingId);
      else if (operationId) await readBack(portal, [operationId]);
    }
  }
}

/** Gives a request its first try. It is committed, so nothing that goes wrong here is its failure. */
export async function tryRequestNow(portal: Portal, id: string): Promise<void> {
  const patient = AbortSignal.timeout(PATIENCE_MS);
  const attempt = drive(portal, id, patient).catch((err: unknown) => {
    if (!(err instanceof Problem)) portal.log.error({ err, requestId: id }, "A transfer request's first try failed");
  });
  await Promise.race([attempt, new Promise((resolve) => patient.addEventListener("abort", resolve))]);
}
