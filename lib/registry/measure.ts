import type { Platform } from "@/lib/platform/platform";
import type { Fault } from "./model";
import { isRegistryUnavailable, type Registry } from "./registry";
import type { Finding, Outcome } from "./writes";

export const LATENCY_BOUNDS_MS = [50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000];

/** Nothing gets through while these last, in any protocol. */
const severeIds = ["UNTRUSTED_REPLY", "KEY_UNUSABLE"];

type Timer = <T>(work: () => Promise<T>, counts?: (result: T) => boolean) => Promise<T>;

/** Times every call of any protocol's Registry, and counts its faults, in PostgreSQL, where all processes' add up. */
export function measureRegistry(platform: Platform, connectionId: string, registry: Registry): Registry {
  function timerFor(call: string): Timer {
    return async (work, counts) => {
      const began = performance.now();
      const end = (fault: Fault | undefined): Promise<void> =>
        record(platform, connectionId, call, performance.now() - began, fault);
      let result;
      try {
        result = await work();
      } catch (error) {
        if (isRegistryUnavailable(error)) await end(error.fault);
        throw error;
      }
      if (counts?.(result) !== false) await end(faultIn(call, result));
      return result;
    };
  }

  return new Proxy(registry, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function" || typeof name !== "string") return member;
      return (...args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(member, target, args);
        if (asksNothing(args)) return result;
        if (result instanceof Promise) return timerFor(name)(() => result as Promise<unknown>);
        return isPaged(result) ? timePages(result, timerFor(name)) : result;
      };
    },
  });
}

/** An empty list is answered with no request. */
function asksNothing([first]: unknown[]): boolean {
  return Array.isArray(first) && first.length === 0;
}

function isPaged(result: unknown): result is AsyncIterable<unknown> {
  return typeof result === "object" && result !== null && Symbol.asyncIterator in result;
}

async function* timePages(paged: AsyncIterable<unknown>, time: Timer): AsyncGenerator<unknown> {
  const pages = paged[Symbol.asyncIterator]();
  try {
    for (let first = true; ; first = false) {
      // Finding that the last page was the last takes no request.
      const page = await time(
        () => pages.next(),
        ({ done }) => first || !done,
      );
      if (page.done) return;
      yield page.value;
    }
  } finally {
    await pages.return?.();
  }
}

/** Writes give their faults instead of throwing them. An ordinary refusal is an answer, not a failure. */
function faultIn(call: string, result: unknown): Fault | undefined {
  if (call !== "send" && call !== "enquire") return undefined;
  const faults = ([result].flat() as (Outcome | Finding)[]).flatMap((answer) =>
    "fault" in answer && (answer.state !== "refused" || answer.fault.severe) ? answer.fault : [],
  );
  return faults.find(({ severe }) => severe) ?? faults[0];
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
