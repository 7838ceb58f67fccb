import { createHmac } from "node:crypto";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import type { Platform } from "@/lib/platform/platform";
import { hasCode, Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";

export interface Allowance {
  /** What is being counted, such as "sign-in by account". */
  name: string;
  /** Whose tries they are. Count a client's address under its `networkOf`. */
  key: string;
  tries: number;
  minutes: number;
}

function tooManyTries(waitMs: number): Problem {
  const inUnits = (ms: number): number => Math.max(1, Math.ceil(waitMs / ms));
  return new Problem(`Too many attempts. Try again in ${spellCount(inUnits(60_000), "minute")}.`, {
    code: "too-many-requests",
    headers: { "Retry-After": String(inUnits(1_000)) },
  });
}

export function isTooManyTries(error: unknown): error is Problem {
  return hasCode(error, "too-many-requests");
}

/**
 * Counts a try against each allowance, in every process, or throws a Problem. One that is refused goes no further
 * down the list, so put the caller's own allowances first: then no caller can spend more than their share of one that
 * others need. It gives a way to hand the try back.
 */
export async function spend({ pool, secrets }: Platform, allowances: Allowance[]): Promise<() => Promise<void>> {
  const counters = allowances.map(({ name, key, tries, minutes }) => ({
    key: createHmac("sha256", secrets.derive("rate limits")).update(key).digest("hex"),
    limiter: new RateLimiterPostgres({
      storeClient: pool,
      storeType: "pool",
      tableName: "RateLimit",
      tableCreated: true,
      clearExpiredByTimeout: false,
      keyPrefix: name,
      points: tries,
      duration: minutes * 60,
    }),
  }));
  try {
    for (const { limiter, key } of counters) await limiter.consume(key);
  } catch (refusal) {
    throw refusal instanceof RateLimiterRes ? tooManyTries(refusal.msBeforeNext) : refusal;
  }
  return async () => {
    for (const { limiter, key } of counters) await limiter.reward(key);
  };
}

/**
 * Runs something that can be guessed at, unless an allowance is spent. A try is counted before it runs, so that
 * guesses made at once cannot slip past together, and is given back if it succeeds.
 */
export async function throttle<T>(platform: Platform, allowances: Allowance[], attempt: () => Promise<T>): Promise<T> {
  const giveBack = await spend(platform, allowances);
  const result = await attempt();
  await giveBack();
  await forgetOldTries(platform);
  return result;
}

export async function forgetOldTries({ pool }: Platform): Promise<void> {
  // The library keeps these times by the system's clock.
  await pool.query('DELETE FROM "RateLimit" WHERE expire < $1', [Date.now()]);
}
