import type { Platform } from "@/lib/platform/platform";
import { faultsIn, interceptCalls } from "./intercept";
import type { Fault } from "./model";
import { isRegistryUnavailable, type Registry } from "./registry";

export const LATENCY_BOUNDS_MS = [50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000];

/** Nothing gets through while these last, in any protocol. */
const severeIds = ["UNTRUSTED_REPLY", "KEY_UNUSABLE"];

/** Times every call of any protocol's Registry, and counts its faults, in PostgreSQL, where all processes' add up. */
export function measureRegistry(platform: Platform, connectionId: string, registry: Registry): Registry {
  return interceptCalls(registry, async ({ name, make, asked }) => {
    const began = performance.now();
    const end = (fault: Fault | undefined): Promise<void> =>
      record(platform, connectionId, name, performance.now() - began, fault);
    const result = await make().catch(async (error: unknown) => {
      if (isRegistryUnavailable(error)) await end(error.fault);
      throw error;
    });
    const faults = faultsIn(name, result);
    if (asked(result)) await end(faults.find((fault) => fault?.severe) ?? faults.find(Boolean));
    return result;
  });
}

/** It never throws: a measurement is not worth the answer that was measured. */
async function record(
  { pool, clock, log }: Platform,
  connectionId: string,
  call: string,
  ms: number,
  fault: Fault | undefined,
): Promise<void> {
  const now = clock.real();
  try {
    await pool.query(
      `INSERT INTO "RegistryTiming" AS old ("connectionId", call, "withinMs", count, seconds, "answeredAt")
       VALUES ($1, $2, $3, 1, $4, $5)
       ON CONFLICT ("connectionId", call, "withinMs") DO UPDATE SET count = old.count + 1,
         seconds = old.seconds + excluded.seconds, "answeredAt" = greatest(old."answeredAt", excluded."answeredAt")`,
      [connectionId, call, LATENCY_BOUNDS_MS.find((bound) => ms <= bound) ?? -1, ms / 1_000, fault ? null : now],
    );
    if (!fault) return;
    await pool.query(
      `INSERT INTO "RegistryError" AS old ("connectionId", "faultId", count, message, "severeAt")
       VALUES ($1, left($2, 64), 1, left($3, 500), $4)
       ON CONFLICT ("connectionId", "faultId") DO UPDATE SET count = old.count + 1,
         message = excluded.message, "severeAt" = greatest(old."severeAt", excluded."severeAt")`,
      [connectionId, fault.id, fault.message, fault.severe || severeIds.includes(fault.id) ? now : null],
    );
  } catch (err) {
    log.warn({ err }, "A call to a registry could not be measured");
  }
}
