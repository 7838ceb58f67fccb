import { awaitPublicShare } from "@/lib/platform/abuse/public-share";
import { tryEach } from "@/lib/platform/lists";
import { Problem } from "@/lib/platform/problem";
import { readBack } from "@/lib/portfolio/domains/read-back";
import { requireName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { tryNow } from "@/lib/registry/operations/submit";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { advanceRequest } from "./advance-request";

/** After this, the visitor is shown the status page, and the worker carries on. */
const PATIENCE_MS = 6_000;
const JUST_ASKED_MS = 600_000;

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

/** Moves on every request that is not waiting for the journal, or those with a name at `only` one connection. */
export async function runRequests(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const ready = await portal.db.$queryRaw<{ requestId: string; name: string; operationId: string | null }[]>`
    SELECT i."requestId", i.name, i."operationId" FROM "TransferRequest" r
    JOIN "TransferItem" i ON i."requestId" = r.id LEFT JOIN "Operation" o ON o.id = i."awaitingId"
    WHERE r.state = 'moving' AND i.step <> 'finished' AND (o.id IS NULL OR o.state IN ('done', 'refused'))
      -- One that has begun to wait for another registrar is looked at only at first, to tell the registrant so.
      AND (NOT EXISTS (SELECT FROM "WaitingTransfer" w WHERE w."operationId" = o.id AND w.state = 'waiting')
        OR o."settledAt" > ${new Date((await portal.clock.now()).getTime() - JUST_ASKED_MS)})
    ORDER BY r."createdAt"`;
  const zones = ready.length > 0 ? await servedZones(portal.db) : [];
  const due = ready.filter(({ name }) => (zoneOfName(zones, name)?.connectionId ?? only) === only || !only);
  if (due.length === 0) return;
  const transfers = due.flatMap(({ operationId }) => operationId ?? []);
  await readBack(portal, transfers).catch((error: unknown) => {
    if (!isRegistryUnavailable(error)) throw error;
  });

  await tryEach(
    new Set(due.map(({ requestId }) => requestId)),
    async (id) => signal.aborted || advanceRequest(portal, id),
  );
}
