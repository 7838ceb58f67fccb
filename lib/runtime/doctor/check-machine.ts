import type { Config } from "@/lib/platform/config";
import { judgeRoom, measureRoom, spellRoom } from "@/lib/platform/disk";
import type { Platform } from "@/lib/platform/platform";
import { spellDate } from "@/lib/platform/spell-date";
import { postgresFolder } from "@/lib/runtime/installation/open-database";
import { type Check, checksOf } from "./checks";

/** From Node's release schedule. A later release than these is taken to be supported. */
const nodeEnds: Record<string, string> = {
  20: "2026-04-30",
  21: "2024-06-01",
  22: "2027-04-30",
  23: "2025-06-01",
  24: "2028-04-30",
  25: "2026-06-01",
  26: "2029-04-30",
};

export function checkNode(version: string, now: Date): Check {
  const { ok, warning } = checksOf("machine");
  const day = nodeEnds[parseInt(version)];
  if (!day) return ok(`This is Node ${version}.`);
  const end = new Date(day);
  if (now < end) return ok(`Node ${version} gets security fixes until ${spellDate(end)}.`);
  const advice = "Rehita still runs on it, but move to a long-term support release that is current";
  const example = now < new Date(nodeEnds[24] ?? 0) ? ", such as Node 24" : "";
  return warning(`Node ${version} has had no security fixes since ${spellDate(end)}. ${advice}${example}.`);
}

export function checkDisk(config: Config, room = measureRoom(postgresFolder(config))): Check[] {
  if (config.databaseUrl || !room) return [];
  const { ok, warning, failed } = checksOf("machine");
  const [disk, left] = [`The disk that holds ${config.dataDir}`, spellRoom(room)];
  const findings = {
    ok: ok(`${disk} has ${left}.`),
    low: warning(`${disk} is nearly full: ${left}. Free some space before orders fail.`),
    full: failed(`${disk} is full: ${left}. Nothing can be saved until you free some space.`),
  };
  return [findings[judgeRoom(room)]];
}

/** Through Prisma, which takes no notice of a session's offset. `pg` alone is right in any zone, so would prove nothing. */
export async function checkInstants({ db }: Pick<Platform, "db">): Promise<Check[]> {
  const { ok, failed } = checksOf("clock");
  const rows = await db.$queryRaw<{ at: Date; zone: string }[]>`
    SELECT '2027-01-01 00:00Z'::timestamptz AS at, current_setting('TimeZone') AS zone`;
  return rows.map(({ at, zone }) => {
    const hours = Math.abs(at.getTime() - Date.UTC(2027, 0)) / 3_600_000;
    if (hours === 0) return ok("Times are stored and read in UTC.");
    return failed(
      `Times are read ${hours} hours out, since the session is in ${zone}. Check any pooler in DATABASE_URL.`,
    );
  });
}
