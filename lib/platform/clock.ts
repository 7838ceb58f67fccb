import { DAY_MS } from "./calendar";
import type { Database } from "./database";

export interface Clock {
  /** For signatures, sign-ins, leases and retries, which never follow a sandbox's calendar. */
  real(): Date;
  /** For business dates. Read it once, outside any transaction, and pass it down. */
  now(): Promise<Date>;
}

/** Business time is real time plus the whole days that a sandbox's calendar has moved, which every process shares. */
export function createClock(db: Database, real: () => Date = () => new Date()): Clock {
  return {
    real,
    async now() {
      const installation = await db.installation.findFirst({ select: { calendarOffsetDays: true } });
      return new Date(real().getTime() + (installation?.calendarOffsetDays ?? 0) * DAY_MS);
    },
  };
}
