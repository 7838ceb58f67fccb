import { setTimeout as wait } from "node:timers/promises";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

/** The part of a connection's requests that the public pages may use between them. */
const SHARE = 1 / 5;
/** Beyond this a visitor is turned away, so that a flood builds no queue. */
const MAX_WAIT_SECONDS = 8;

/** Call it before a public page causes `requests` to a registry. It books them, across processes, and waits its turn. */
export async function awaitPublicShare({ db }: Platform, connectionId: string, requests = 1): Promise<void> {
  const { requestsPerSecond } = await db.connection.findUniqueOrThrow({ where: { id: connectionId } });
  const span = requests / (requestsPerSecond * SHARE);
  const [turn] = await db.$queryRaw<{ seconds: number }[]>`
    INSERT INTO "PublicPace" AS pace ("connectionId", "nextAt")
    VALUES (${connectionId}::uuid, clock_timestamp() + make_interval(secs => ${span}))
    ON CONFLICT ("connectionId") DO UPDATE
      SET "nextAt" = greatest(pace."nextAt", clock_timestamp()) + make_interval(secs => ${span})
      WHERE pace."nextAt" <= clock_timestamp() + make_interval(secs => ${MAX_WAIT_SECONDS})
    RETURNING extract(epoch FROM "nextAt" - clock_timestamp())::float8 - ${span} AS seconds`;
  if (!turn) throw new Problem("We are very busy at the moment. Try again in a minute.");
  if (turn.seconds > 0) await wait(turn.seconds * 1000);
}
