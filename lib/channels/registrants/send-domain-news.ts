// Tells customers that their domains were renewed, cancelled, restored or lost. A trigger notes each change.
import { isSameDate } from "@/lib/accounts/billing/paid-time";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { addDays } from "@/lib/platform/calendar";
import { type Charge, type Domain, type DomainNews, Prisma, type Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { openStates } from "@/lib/registry/operations/journal";
import { type ServedZone, servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { KEY_PREFIX } from "./tell-of-change";
import { happeningOf, newsMail, type Told } from "./word-domain-news";

/** A customer's news waits this long for more to join it. */
export const QUIET_SECONDS = 120;
/** After this, no work that is still under way holds it back. */
const LONGEST_WAIT_MS = 6 * 3_600_000;

/** An expiry that has moved is yet to be charged for, or is a renewal that is about to be undone. */
const isBilled = Prisma.sql`NOT EXISTS (SELECT FROM "ExpiryMove" m WHERE m."domainId" = n."domainId")`;

/** A registrant's own change, and each step of their transfer, is mailed when it is settled. */
function hasOwnMail(operationKey: string | null): boolean {
  return [KEY_PREFIX, "transfer:"].some((prefix) => operationKey?.startsWith(prefix));
}

/** Those whose news is whole: nothing that would add to it is under way. Null stands for domains that are nobody's. */
async function findReadyCustomers(db: Transaction, now: Date): Promise<(string | null)[]> {
  const rows = await db.$queryRaw<{ id: string | null }[]>`
    SELECT d."customerId" AS id FROM "DomainNews" n JOIN "Domain" d ON d.id = n."domainId"
    WHERE ${isBilled} GROUP BY d."customerId"
    HAVING min(n."firstAt") <= ${new Date(now.getTime() - LONGEST_WAIT_MS)}
      OR max(n."lastAt") <= ${new Date(now.getTime() - QUIET_SECONDS * 1_000)}
        AND NOT bool_or(EXISTS (
          SELECT FROM "Operation" o
          WHERE o.subject = 'domain:' || d.name AND o.state = ANY(${openStates}::"OperationState"[])))
        AND NOT bool_or(d."connectionId" IN (SELECT "connectionId" FROM "SyncRun" WHERE state = 'running'))
        AND d."customerId" NOT IN (
          SELECT DISTINCT r."customerId" FROM "BulkJob" j JOIN "BulkRow" r ON r."jobId" = j.id
          WHERE j.state IN ('running', 'stopping') AND r.state IN ('ready', 'underWay') AND r."customerId" IS NOT NULL)`;
  return rows.map(({ id }) => id);
}

/** Leaves out what comes to nothing, and what the customer has had another mail about. */
async function readTold(
  tx: Transaction,
  zones: ServedZone[],
  customerId: string,
  changes: { news: DomainNews; domain: Domain }[],
): Promise<Told[]> {
  // By their periods, since an automatic renewal is charged as of the expiry, long before anybody may see it.
  const charges = await tx.$queryRaw<(Charge & { operationKey: string | null })[]>`
    SELECT c.*, o.key AS "operationKey"
    FROM jsonb_populate_recordset(NULL::"DomainNews", ${JSON.stringify(changes.map(({ news }) => news))}::jsonb) n
    JOIN "Charge" c ON c."domainId" = n."domainId" LEFT JOIN "Operation" o ON o.id = c."operationId"
    WHERE c."customerId" = ${customerId}::uuid AND CASE c.kind
      WHEN 'credit' THEN c."chargedAt" > n."firstAt" - interval '1 day' AND EXISTS (
        SELECT FROM "Charge" s WHERE s.id = c."refundsId" AND s."periodEnd" <= n."wasExpiresAt" + interval '4 days')
      WHEN 'adjustment' THEN false
      ELSE c."periodEnd" > n."wasExpiresAt" + interval '4 days'
        AND NOT EXISTS (SELECT FROM "Charge" r WHERE r."refundsId" = c.id) END`;
  const told: Told[] = [];
  for (const { news, domain } of changes) {
    const happening = happeningOf(news, domain);
    if (!happening || (happening === "restored" && (await wasRestoredOnRequest(tx, domain, news)))) continue;
    const isLoss = domain.status !== "active";
    const own = charges.filter(({ domainId, kind }) => domainId === domain.id && (kind === "credit") === isLoss);
    const untold = own.filter(({ operationKey }) => !hasOwnMail(operationKey));
    const isOld = untold.length === 0 && own.some(({ periodEnd }) => isSameDate(periodEnd, domain.expiresAt));
    if (happening === "renewed" && isOld) continue;
    told.push({ domain, happening, policy: zoneOfName(zones, domain.name)?.policy, charges: untold });
  }
  return told;
}

async function wasRestoredOnRequest(tx: Transaction, { name }: Domain, { firstAt }: DomainNews): Promise<boolean> {
  const key = { startsWith: "transfer:", endsWith: ":restore" };
  const settledAt = { gte: addDays(firstAt, -1) };
  return (await tx.operation.count({ where: { subject: `domain:${name}`, key, state: "done", settledAt } })) > 0;
}

async function tellCustomer(
  platform: Platform,
  { site, zones, now }: { site: PublicSite; zones: ServedZone[]; now: Date },
  customerId: string | null,
): Promise<void> {
  await platform.db.$transaction(async (tx) => {
    // Taking the rows is what makes each told once. One that is being written waits for the next mail.
    const taken = await tx.$queryRaw<DomainNews[]>`
      DELETE FROM "DomainNews" WHERE "domainId" IN (
        SELECT n."domainId" FROM "DomainNews" n JOIN "Domain" d ON d.id = n."domainId"
        WHERE d."customerId" IS NOT DISTINCT FROM ${customerId}::uuid AND ${isBilled}
        FOR UPDATE OF n SKIP LOCKED)
      RETURNING "domainId", "wasStatus"::text, "wasExpiresAt", "firstAt", "lastAt"`;
    const customer = customerId && (await tx.customer.findUnique({ where: { id: customerId } }));
    if (!customer || !(customer.selfService || site.remindEveryone)) return;
    const newsOf = new Map(taken.map((news) => [news.domainId, news]));
    const domains = await tx.domain.findMany({ where: { id: { in: [...newsOf.keys()] } }, orderBy: { name: "asc" } });
    const changes = domains.flatMap((domain) => {
      const news = newsOf.get(domain.id);
      return news ? { news, domain } : [];
    });
    const told = await readTold(tx, zones, customer.id, changes);
    if (told.length > 0) await queueMail({ platform, tx }, newsMail(site, customer, told, now));
  });
}

/** Queues one mail for each customer who has news. */
export async function sendDomainNews(platform: Platform, signal: AbortSignal): Promise<void> {
  const { db, clock } = platform;
  if (!(await db.domainNews.findFirst())) return;
  const site = await readPublicSite(platform);
  if (!site.open || !site.mailDomainNews) {
    // Or it would all go, stale, on the day that mail is turned on.
    await db.domainNews.deleteMany();
    return;
  }
  const [now, zones] = [await clock.now(), await servedZones(db)];
  for (const customerId of await findReadyCustomers(db, now)) {
    if (signal.aborted) return;
    await tellCustomer(platform, { site, zones, now }, customerId);
  }
}
