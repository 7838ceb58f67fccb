import { createHash } from "node:crypto";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

export interface Allowance {
  /** What is being counted, such as "sign-in by account". */
  name: string;
  /** Whose tries they are. */
  key: string;
  tries: number;
  minutes: number;
}

/**
 * Runs something that can be guessed at, unless an allowance is spent. A try is counted before it runs, so that
 * guesses made at once cannot slip past together, and is given back if it succeeds.
 */
export async function throttle<T>({ pool }: Platform, allowances: Allowance[], attempt: () => Promise<T>): Promise<T> {
  const counters = allowances.map(({ name, key, tries, minutes }) => ({
    key: createHash("sha256").update(key).digest("hex"),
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
    if (!(refusal instanceof RateLimiterRes)) throw refusal;
    const minutes = Math.max(1, Math.ceil(refusal.msBeforeNext / 60_000));
    throw new Problem(`Too many attempts. Try again in ${minutes} ${minutes === 1 ? "minute" : "minutes"}.`);
  }
  const result = await attempt();
  for (const { limiter, key } of counters) await limiter.reward(key);
  // The library keeps these times by the system's clock.
  await pool.query('DELETE FROM "RateLimit" WHERE expire < $1', [Date.now()]);
  return result;
}
