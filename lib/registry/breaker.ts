// A circuit breaker for each connection. Its state is in PostgreSQL, so that one process's time-outs spare the rest.
import { z } from "zod";
import type { Breaker, Connection, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { type Call, faultsIn, interceptCalls } from "./intercept";
import type { Fault } from "./model";
import { isRegistryUnavailable, type Registry, RegistryUnavailable } from "./registry";
import type { Finding, Outcome } from "./writes";

const TIMEOUTS_TO_OPEN = 3;
export const HOLD_OFF_MS = 30_000;
/** No client gives up sooner than this by itself, unless its connection's time-out is shorter. */
const LEAST_TIMEOUT_MS = 15_000;
const silentIds = ["NO_REPLY", "UNREACHABLE"];

export const heldOff: Fault = {
  id: "HELD_OFF",
  message: "The registry has stopped answering, so Rehita is not waiting for it.",
  advice: "It keeps checking, and carries on by itself when the registry is back.",
};

type Guarded = Pick<Connection, "id" | "revision" | "settings">;

const timeoutSetting = z.object({ timeoutMs: z.number() });

/** Since when calls have been held off, if they are. A changed connection starts afresh. */
export function heldOffSince(
  breaker: Breaker | null | undefined,
  { revision }: Pick<Guarded, "revision">,
): Date | null {
  return breaker?.revision === revision ? breaker.openedAt : null;
}

export async function zonesHeldOff(db: Transaction): Promise<string[]> {
  const zones = await db.$queryRaw<{ name: string }[]>`
    SELECT z.name FROM "Breaker" b JOIN "Connection" c ON c.id = b."connectionId" AND c.revision = b.revision
    JOIN "Zone" z ON z."connectionId" = c.id WHERE b."openedAt" IS NOT NULL ORDER BY z.name`;
  return zones.map(({ name }) => name);
}

/** The registry has answered. */
export async function closeBreaker({ db, clock }: Platform, { id, revision }: Guarded): Promise<void> {
  await db.breaker.updateMany({
    where: { connectionId: id, revision, timeouts: { gt: 0 } },
    data: { timeouts: 0, openedAt: null, probeAt: null, closedAt: clock.real() },
  });
}

async function countTimeout({ db, clock, log }: Platform, { id, revision }: Guarded, askedAt: Date): Promise<void> {
  // A call that was already out when the registry came back says nothing about it now.
  await db.$executeRaw`
    INSERT INTO "Breaker" AS old ("connectionId", revision, timeouts) VALUES (${id}::uuid, ${revision}, 1)
    ON CONFLICT ("connectionId") DO UPDATE SET revision = excluded.revision,
      timeouts = CASE WHEN old.revision = excluded.revision THEN old.timeouts + 1 ELSE 1 END,
      "openedAt" = CASE WHEN old.revision = excluded.revision THEN old."openedAt" END
    WHERE old.revision <= excluded.revision AND (old."closedAt" IS NULL OR old."closedAt" <= ${askedAt})`;
  const openedAt = clock.real();
  const { count } = await db.breaker.updateMany({
    where: { connectionId: id, revision, timeouts: { gte: TIMEOUTS_TO_OPEN }, openedAt: null },
    data: { openedAt, probeAt: new Date(openedAt.getTime() + HOLD_OFF_MS) },
  });
  if (count > 0) log.warn({ connectionId: id }, "A registry has stopped answering, and is being held off");
}

/** What a call gives when it is held off. Nothing left, and an earlier copy of a write is as doubtful as it was. */
function refuse({ name, args: [writes] }: Call<unknown>): Outcome[] | Finding {
  if (name === "send") return (writes as unknown[]).map(() => ({ state: "notApplied", fault: heldOff }));
  if (name === "enquire") return { state: "unknown", fault: heldOff };
  throw new RegistryUnavailable(heldOff);
}

/** After time-outs in a row, calls fail at once until the registry answers a probe. With `evenIfHeldOff` they go anyway. */
export function guardRegistry(
  platform: Platform,
  connection: Guarded,
  registry: Registry,
  evenIfHeldOff = false,
): Registry {
  const { db, clock, log } = platform;
  const { timeoutMs } = timeoutSetting.parse(connection.settings);
  const where = { connectionId: connection.id, revision: connection.revision };
  const after = (ms: number): Date => new Date(clock.real().getTime() + ms);
  const isSilent = (fault: Fault | undefined): boolean => silentIds.includes(fault?.id ?? "");

  /** One caller at a time, in any process, tries a read that changes nothing, so no write is ever the probe. */
  async function answersProbe(): Promise<boolean> {
    const { count } = await db.breaker.updateMany({
      where: { ...where, probeAt: { lte: clock.real() } },
      // The turn lapses if this process dies. Connecting, logging in and asking can each take a time-out.
      data: { probeAt: after(3 * timeoutMs + HOLD_OFF_MS) },
    });
    if (count === 0) return false;
    const answered = await registry.readRegistrar().then(
      () => true,
      (error: unknown) => !(isRegistryUnavailable(error) && isSilent(error.fault)),
    );
    if (answered) await closeBreaker(platform, connection);
    else
      await db.breaker.updateMany({
        where: { ...where, openedAt: { not: null } },
        data: { probeAt: after(HOLD_OFF_MS) },
      });
    return answered;
  }

  return interceptCalls(registry, async <Result>(call: Call<Result>): Promise<Result> => {
    const breaker = await db.breaker.findUnique({ where });
    if (breaker?.openedAt && !evenIfHeldOff && !(await answersProbe())) return refuse(call) as Result;

    const [askedAt, began] = [clock.real(), performance.now()];
    /** It never throws: the answer may be a write's. */
    async function learn(faults: (Fault | undefined)[]): Promise<void> {
      // A connection that is refused or cut keeps nobody waiting, so only a long silence counts. Timers can be early.
      const waited = performance.now() - began >= 0.9 * Math.min(timeoutMs, LEAST_TIMEOUT_MS);
      try {
        if (faults.every(isSilent)) await (waited && countTimeout(platform, connection, askedAt));
        else if (breaker?.timeouts) await closeBreaker(platform, connection);
      } catch (err) {
        log.warn({ err }, "A circuit breaker could not be updated");
      }
    }

    const result = await call.make().catch(async (error: unknown) => {
      if (isRegistryUnavailable(error)) await learn([error.fault]);
      throw error;
    });
    if (call.asked(result)) await learn(faultsIn(call.name, result));
    return result;
  });
}
