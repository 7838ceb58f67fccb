import { readCustomerRates } from "@/lib/accounts/billing/customer-rates";
import { readPremiums } from "@/lib/accounts/billing/premiums";
import { type Price, readTariff } from "@/lib/accounts/billing/prices";
import { type NewMail, queueMail } from "@/lib/office/mail/queue-mail";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { addDays, DAY_MS, nzDate, startOfNzDate } from "@/lib/platform/calendar";
import { type Customer, type Domain, Prisma, type Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { spellDate } from "@/lib/platform/spell-date";
import { expiryHitch, isBanned } from "@/lib/portfolio/domains/registry-bans";
import { describeTerm } from "@/lib/registry/names/terms";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { digestMail } from "./digest";

const CUSTOMERS_AT_ONCE = 200;

interface Due
  extends
    Pick<Domain, "name" | "unicodeName" | "expiresAt" | "atExpiry" | "renewalTermMonths" | "registryBans">,
    Pick<Customer, "email" | "selfService"> {
  customerId: string;
  customerName: string;
  /** Which of the reminders this is. */
  days: number;
}

interface Line {
  due: Due;
  words: string;
}

/**
 * Each domain that has reached one of the days, and has had no reminder for that day or a later one. After missed
 * nights only the latest day counts, so nobody gets two at once.
 */
function dueDomains({ reminderDays, remindEveryone }: PublicSite, now: Date): Prisma.Sql {
  const ends = reminderDays.map((days) => startOfNzDate(nzDate(addDays(now, days + 1))).toISOString());
  return Prisma.sql`
    SELECT d.id, d.name, d."unicodeName", d."expiresAt", d."atExpiry"::text, d."renewalTermMonths", d."customerId",
      d."registryBans", c.name AS "customerName", c.email, c."selfService", reached.days
    FROM "Domain" d
    JOIN "Customer" c ON c.id = d."customerId"
    CROSS JOIN LATERAL (
      SELECT min(days) AS days FROM unnest(${reminderDays}::int[], ${ends}::timestamptz[]) AS chosen (days, ends)
      WHERE d."expiresAt" < ends) reached
    WHERE d.status = 'active' AND d."expiresAt" > ${now} AND d."expiresAt" < ${ends.toSorted().at(-1)}::timestamptz
      AND (c."selfService" OR ${remindEveryone})
      AND NOT EXISTS (
        SELECT FROM "Reminder" r
        WHERE r."domainId" = d.id AND r."expiresAt" = d."expiresAt" AND r."daysBefore" <= reached.days)`;
}

/** Queues one digest for each customer who has a domain due. */
export async function sendReminders(platform: Portal, signal: AbortSignal): Promise<void> {
  const { db, clock } = platform;
  // A sandbox's calendar is behind only while it lives through its sample year.
  if (await db.installation.count({ where: { calendarOffsetDays: { lt: 0 } } })) return;
  const site = await readPublicSite(platform);
  if (!site.open || site.reminderDays.length === 0) return;
  const now = await clock.now();
  const due = dueDomains(site, now);
  const customers = await db.$queryRaw<{ id: string }[]>`SELECT DISTINCT "customerId" AS id FROM (${due}) due`;
  const tariffs: Tariffs = new Map();
  const zones = await servedZones(db);

  for (let start = 0; start < customers.length && !signal.aborted; start += CUSTOMERS_AT_ONCE) {
    const ids = customers.slice(start, start + CUSTOMERS_AT_ONCE).map(({ id }) => id);
    const offList = await findOffList(platform, Prisma.sql`${due} AND d."customerId" = ANY(${ids}::uuid[])`);
    await db.$transaction(async (tx) => {
      const domains = await tx.$queryRaw<Due[]>`
        WITH due AS (${due} AND d."customerId" = ANY(${ids}::uuid[])),
        noted AS (
          INSERT INTO "Reminder" ("domainId", "expiresAt", "daysBefore") SELECT id, "expiresAt", days FROM due
          ON CONFLICT DO NOTHING RETURNING "domainId")
        SELECT due.* FROM due JOIN noted ON noted."domainId" = due.id ORDER BY "expiresAt", name`;
      const rateOf = await readCustomerRates(tx, ids, now);
      const digests = new Map<string, { first: Due; lines: Line[] }>();
      for (const domain of domains) {
        const priceOf = await tariffFor(tx, tariffs, domain);
        const digest = digests.get(domain.customerId) ?? { first: domain, lines: [] };
        const policy = zoneOfName(zones, domain.name)?.policy;
        const hitch = policy && expiryHitch(domain, policy);
        const price = priceOf(domain.renewalTermMonths, rateOf(domain.customerId));
        const words = describeDue(domain, offList.has(domain.name) ? undefined : price, hitch);
        digest.lines.push({ due: domain, words });
        digests.set(domain.customerId, digest);
      }
      await queueMail(
        { platform, tx },
        ...[...digests.values()].map(({ first, lines }) => digestOf(site, first, lines, now)),
      );
    });
  }
}

/** The names that the list price must not be quoted for: premium ones, and any whose registry cannot say. */
async function findOffList(portal: Portal, due: Prisma.Sql): Promise<Set<string>> {
  const offList = new Set<string>();
  for (const { policy } of (await servedZones(portal.db)).filter(({ policy }) => policy.can.quoteFees)) {
    const rows = await portal.db.$queryRaw<{ name: string }[]>`${due} AND d.name LIKE ${`%.${policy.zone}`}`;
    const names = rows.map(({ name }) => name);
    const purchase = { kind: "renewal", termMonths: policy.terms.minMonths } as const;
    const premiums = await readPremiums(portal, names, () => purchase).catch((error: unknown) => {
      if (!isRegistryUnavailable(error)) throw error;
    });
    for (const name of premiums?.keys() ?? names) offList.add(name);
  }
  return offList;
}

type Tariff = Awaited<ReturnType<typeof readTariff>>;
type Tariffs = Map<string, Tariff>;

/** The prices on the day that it renews, which may not be today's. */
async function tariffFor(tx: Transaction, known: Tariffs, { name, expiresAt }: Due): Promise<Tariff> {
  const zone = name.slice(name.lastIndexOf(".") + 1);
  const key = `${zone} ${nzDate(expiresAt)}`;
  const tariff = known.get(key) ?? (await readTariff(tx, zone, expiresAt));
  known.set(key, tariff);
  return tariff;
}

function describeDue(due: Due, price: Price | undefined, hitch: string | undefined): string {
  const { unicodeName, expiresAt, atExpiry, renewalTermMonths } = due;
  const hold = isBanned(due, "hold") ? " The registry has it on hold, and renewing it does not lift that." : "";
  const expires = `${unicodeName} expires on ${spellDate(expiresAt)}.${hold}`;
  if (hitch) return `${expires} ${hitch} Reply to this mail for help.`;
  if (atExpiry === "cancel") return `${expires} It will be cancelled, and its website and email will stop working.`;
  const cost = price ? `, at ${formatCents(price.totalCents)}${price.gstCents > 0 ? " including GST" : ""}` : "";
  return `${expires} It will renew for ${describeTerm(renewalTermMonths)}${cost}.`;
}

/** Such as "in 7 days", by New Zealand's calendar. */
function howSoon({ expiresAt }: Due, now: Date): string {
  const days = (Date.parse(nzDate(expiresAt)) - Date.parse(nzDate(now))) / DAY_MS;
  return ["today", "tomorrow"][days] ?? `in ${spellCount(days, "day")}`;
}

/** The first reminder gives notice. Later ones count down, and the last says that it is the last. */
function digestOf(site: PublicSite, first: Due, lines: Line[], now: Date): NewMail {
  const isLater = ({ days }: Due): boolean => days < Math.max(...site.reminderDays);
  const isLast = (due: Due): boolean => isLater(due) && due.days === Math.min(...site.reminderDays);
  const countDown = (due: Due): string =>
    ` It expires ${howSoon(due, now)}${isLast(due) ? ", and this is our last reminder" : ""}.`;
  const several = `${spellNumber(lines.length)} of your domains expire soon`;
  const label = lines.every(({ due }) => isLast(due)) ? "Last reminder" : "Reminder";
  const [notice, later] =
    lines.length === 1
      ? [`${first.unicodeName} expires on ${spellDate(first.expiresAt)}`, `${first.unicodeName} expires`]
      : [several, `${several}, the first`];
  const how = first.selfService ? "sign in" : "reply to this mail";
  return digestMail(
    site,
    { ...first, id: first.customerId, name: first.customerName },
    {
      subject: isLater(first) ? `${label}: ${later} ${howSoon(first, now)}` : notice,
      lines: lines.map(({ due, words }) => ({ name: due.name, words: words + (isLater(due) ? countDown(due) : "") })),
      closing: `If that is what you want, you need do nothing. To change it, ${how} ${isLast(first) ? "now" : "before then"}.`,
    },
  );
}
