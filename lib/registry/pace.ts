import { setTimeout as wait } from "node:timers/promises";
import type { Database } from "@/lib/platform/database";

/** Requests bunch on their way, so we stay a little under the registry's limit. */
const HEADROOM = 1.05;

/** Books this connection's next free moment, which all processes share, and waits for it. */
export async function awaitTurn(db: Database, connectionId: string, requestsPerSecond: number): Promise<void> {
  const gap = HEADROOM / requestsPerSecond;
  const [turn] = await db.$queryRaw<{ seconds: number }[]>`
    INSERT INTO "RequestPace" AS pace ("connectionId", "nextAt")
    VALUES (${connectionId}::uuid, clock_timestamp() + make_interval(secs => ${gap}))
    ON CONFLICT ("connectionId") DO UPDATE
      SET "nextAt" = greatest(pace."nextAt", clock_timestamp()) + make_interval(secs => ${gap})
    RETURNING extract(epoch FROM "nextAt" - clock_timestamp())::float8 - ${gap} AS seconds`;
  if (turn && turn.seconds > 0) await wait(turn.seconds * 1000);
}
