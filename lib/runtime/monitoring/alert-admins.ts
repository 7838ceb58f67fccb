import { queueMail } from "@/lib/office/mail/queue-mail";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { describeDisk } from "@/lib/platform/disk";
import type { Platform } from "@/lib/platform/platform";
import { isSandbox } from "@/lib/platform/sandbox";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { faultOf } from "@/lib/registry/stored";

/** No two alerts are closer than this. What comes up meanwhile goes in the next. */
export const QUIET_MS = 15 * 60_000;
/** A shorter outage costs nothing, since writes wait for it. */
const OUTAGE_MS = 15 * 60_000;
const LISTED = 10;

interface Matter {
  key: string;
  headline: string;
  detail: string;
}

/** The first account's address and the sandbox's are made up, and only the sandbox's own server takes them. */
export async function listAlertAddresses(platform: Platform, db: Transaction = platform.db): Promise<string[]> {
  const admins = await db.user.findMany({ where: { role: "admin", disabledAt: null }, select: { email: true } });
  const addresses = admins.map(({ email }) => email);
  if (platform.config.smtpUrl) return addresses.filter((address) => !/\.(localhost|invalid)$/.test(address));
  return (await isSandbox({ db })) ? addresses : [];
}

/** Tells the admins, and the log, of each matter once. One that lasts is told again each day. */
export async function alertAdmins(platform: Platform): Promise<void> {
  const { config, clock, log } = platform;
  const now = clock.real();
  const ago = (ms: number): Date => new Date(now.getTime() - ms);

  const told = await platform.db.$transaction(async (tx) => {
    await lock(tx, "alerts");
    if (await tx.alert.findFirst({ where: { toldAt: { gt: ago(QUIET_MS) } } })) return [];
    await tx.alert.deleteMany({ where: { toldAt: { lte: ago(DAY_MS) } } });
    const disk = describeDisk(platform.disk);
    const troubles = [...(disk ? [{ key: `disk ${disk.state}`, ...disk }] : []), ...(await findTroubles(tx, now))];
    const fresh = await tx.alert.createManyAndReturn({
      data: troubles.map(({ key }) => ({ key, toldAt: now })),
      skipDuplicates: true,
    });
    const matters = [
      ...troubles.filter((trouble) => fresh.some(({ key }) => key === trouble.key)),
      ...(await takeReviews(tx, now)),
    ];
    const [first] = matters;
    if (!first) return [];

    const letter = {
      subject: `Rehita: ${first.headline}${matters.length > 1 ? ", and more" : ""}`,
      paragraphs: matters.map(({ headline, detail }) => `${headline}.\n${detail}`),
      action: { label: "Open Rehita", url: `${baseUrlOf(config)}/` },
      expiresAt: new Date(now.getTime() + DAY_MS),
    };
    const addresses = await listAlertAddresses(platform, tx);
    await queueMail({ platform, tx }, ...addresses.map((to) => ({ to, ...letter })));
    return matters;
  });
  for (const { headline, detail } of told) log.warn({ alert: true, detail }, headline);
}

async function findTroubles(tx: Transaction, now: Date): Promise<Matter[]> {
  const names = new Map((await tx.connection.findMany()).map(({ id, name }) => [id, name]));
  const nameOf = (id: string): string => names.get(id) ?? "A registry";
  const outages = await tx.connectionCheck.findMany({
    where: { downSince: { lte: new Date(now.getTime() - OUTAGE_MS) } },
  });
  // One that was told of a day ago is now older than this, unless it has happened again.
  const errors = await tx.registryError.findMany({ where: { severeAt: { gt: new Date(now.getTime() - DAY_MS) } } });
  return [
    ...outages.map(({ connectionId, downSince, fault }) => {
      const { message, advice } = faultOf({ fault }) ?? {};
      return {
        key: `down ${connectionId} ${downSince?.toISOString()}`,
        headline: `${nameOf(connectionId)} has been down since ${spellDateAndTime(downSince ?? now)}`,
        detail: [message, advice, "Changes are kept, and sent when it is back."].filter(Boolean).join(" "),
      };
    }),
    ...errors.map(({ connectionId, faultId, message, severeAt }) => ({
      key: `severe ${connectionId} ${faultId}`,
      headline: `${nameOf(connectionId)} gave a severe error`,
      detail: `${message} (${faultId}, last at ${spellDateAndTime(severeAt ?? now)})`,
    })),
  ];
}

/** However many there are, they make one matter. */
async function takeReviews(tx: Transaction, now: Date): Promise<Matter[]> {
  const rows = await tx.$queryRaw<{ summary: string; count: number }[]>`
    WITH fresh AS (
      INSERT INTO "Alert" (key, "toldAt")
      SELECT 'review ' || id, ${now}::timestamptz FROM "Operation" WHERE state = 'review'
      ON CONFLICT DO NOTHING RETURNING key)
    SELECT summary, count(*) OVER ()::int AS count
    FROM fresh JOIN "Operation" ON id = substr(fresh.key, 8)::uuid ORDER BY position LIMIT ${LISTED}`;
  const count = rows[0]?.count;
  if (!count) return [];
  const lines = [
    ...rows.map(({ summary }) => summary),
    ...(count > LISTED ? [`and ${count - LISTED} more`] : []),
    "The registry cannot say whether it acted. Decide on the Operations page.",
  ];
  const headline = count === 1 ? "An operation needs review" : `${count} operations need review`;
  return [{ key: "review", headline, detail: lines.join("\n") }];
}
