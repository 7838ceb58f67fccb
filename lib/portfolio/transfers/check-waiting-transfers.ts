import { portalActor } from "@/lib/platform/audit";
import { tryEach } from "@/lib/platform/lists";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { followTransfer } from "./follow-transfer";

/** A message usually brings the news first. */
const CHECK_EVERY_MS = 3_600_000;

/** Asks the registry how one name's transfer stands, and acts on the answer. */
export async function checkWaitingTransfer(portal: Portal, connectionId: string, name: string): Promise<void> {
  const registry = await portal.registries.get(connectionId);
  const askedAt = portal.clock.real();
  const transfer = await registry.readTransfer(name);
  const record = (await registry.readDomains([name])).get(name);
  const now = await portal.clock.now();
  await portal.db.$transaction((tx) =>
    followTransfer(
      { platform: portal, tx, actor: portalActor, now, background: true },
      { connectionId, registrarId: registry.registrarId, name, askedAt, transfer, record },
    ),
  );
}

/** Makes good any message that was missed: for transfers that are overdue or unheard of, or that a read has shown to have begun or ended. */
export async function checkWaitingTransfers(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const stale = new Date(portal.clock.real().getTime() - CHECK_EVERY_MS);
  const due = await portal.db.$queryRaw<{ connectionId: string; name: string }[]>`
    SELECT w."connectionId", w.name FROM "WaitingTransfer" w LEFT JOIN "Domain" d ON d.name = w.name
    WHERE w.state = 'waiting' AND (w."observedAt" <= ${stale} OR w."decidedAt" <= ${await portal.clock.now()}
      OR CASE WHEN w."operationId" IS NULL THEN NOT d."transferWaiting" ELSE d.status = 'active' END)
    UNION
    SELECT d."connectionId", d.name FROM "Domain" d
    WHERE d."transferWaiting" AND NOT EXISTS (SELECT FROM "WaitingTransfer" w WHERE w.name = d.name AND w.state = 'waiting')`;

  const down = new Set<string>();
  await tryEach(due, async ({ connectionId, name }) => {
    if (signal.aborted || down.has(connectionId) || (only && connectionId !== only)) return;
    await checkWaitingTransfer(portal, connectionId, name).catch((failure: unknown) => {
      if (isRegistryUnavailable(failure)) down.add(connectionId);
      throw failure;
    });
  });
}
