// Tells customers that their domains were renewed, cancelled, restored or lost.
import { isSameDate } from "@/lib/accounts/billing/paid-time";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { addDays } from "@/lib/platform/calendar";
import { type Charge, type Domain, Prisma, type Transaction } from "@/lib/platform/database";
import { dueTo, takeEvents } from "@/lib/platform/events/consume";
import { tryEach } from "@/lib/platform/lists";
import type { Platform } from "@/lib/platform/platform";
import { domainChanged } from "@/lib/portfolio/domains/events";
import { openStates } from "@/lib/registry/operations/journal";
import { type ServedZone, servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { KEY_PREFIX } from "./tell-of-change";
import { type DomainNews, happeningOf, newsMail, type Told } from "./word-domain-news";

/** It takes its events a customer at a time, so that each gets one mail. */
export const domainNews = { name: "tell customers of changes", of: [domainChanged] };

/** A customer's news waits this long for more to join it. */
export const QUIET_SECONDS = 120;
/** After this, no work that is still under way holds it back. */
const LONGEST_WAIT_MS = 6 * 3_600_000;

/** An expiry that has moved is yet to be charged for, or is a renewal that is about to be undone. */
const isBilled = Prisma.sql`NOT EXISTS (SELECT FROM "ExpiryMove" m WHERE m."domainId" = d.id)`;

/** A registrant's own change, and each step of their transfer, is mailed when it is settled. */
function hasOwnMail(operationKey: string | null): boolean {
  return [KEY_PREFIX, "transfer:"].some((prefix) => operationKey?.startsWith(prefix));
}

/** Those whose news is whole: nothing that would add to it is under way. Null stands for domains that are nobody's. */
async function findReadyCustomers(db: Transaction, now: Date): Promise<(string | null)[]> {
  const rows = await db.$queryRaw<{ id: string | null }[]>`
    SELECT d."customerId" AS id FROM ${dueTo(domainNews)} JOIN "Domain" d ON d.id = e."subjectId"
    WHERE ${isBilled} GROUP BY d."customerId"
    HAVING min(e.at) <= ${new Date(now.getTime() - LONGEST_WAIT_MS)}
      OR max(e.at) <= ${new Date(now.getTime() - QUIET_SECONDS * 1_000)}
        AND NOT bool_or(EXISTS (
          SELECT FROM "Operation" o
          WHERE o.subject = 'domain:' || d.name AND o.state = ANY(${openStates}::"OperationState"[])))
        AND NOT bool_or(d."connectionId" IN (
          SELECT s."connectionId" FROM "SyncRun" s JOIN "Job" j ON j.id = s."jobId" WHERE j.state = 'running'))
        AND d."customerId" NOT IN (
          SELECT DISTINCT r."customerId" FROM "Job" j JOIN "BulkJob" b USING (id) JOIN "BulkRow" r ON r."jobId" = j.id
          WHERE j.state = 'running' AND b."startedAt" IS NOT NULL
            AND r.state IN ('ready', 'underWay') AND r."customerId" IS NOT NULL)`;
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
    FROM jsonb_to_recordset(${JSON.stringify(changes.map(({ news }) => news))}::jsonb)
      AS n ("domainId" uuid, "wasExpiresAt" timestamptz, "firstAt" timestamptz)
    JOIN "Charge" c ON c."domainId" = n."domainId" LEFT JOIN "Operation" o ON o.id = c."operationId"
    WHERE c."customerId" = ${customerId}::uuid AND CASE c.kind
      WHEN 'credit' THEN c."chargedAt" > n."firstAt" - interval '1 day' AND EXISTS (
        SELECT FROM "Charge" s WHERE s.id = c."refundsId" AND s."periodEnd" <= n."wasExpiresAt" + interval '4 days')
      -- A refund takes back what was credited by hand for the same time.
      WHEN 'adjustment' THEN c."chargedAt" > n."firstAt" - interval '1 day' AND EXISTS (
        SELECT FROM "Charge" h JOIN "Charge" r ON r."refundsId" = h."correctsId"
        WHERE h.id = c."refundsId" AND r."chargedAt" = c."chargedAt")
      ELSE c."periodEnd" > n."wasExpiresAt" + interval '4 days'
        AND NOT EXISTS (SELECT FROM "Charge" r WHERE r."refundsId" = c.id) END`;
  const told: Told[] = [];
  for (const { news, domain } of changes) {
    const happening = happeningOf(news, domain);
    if (!happening || (happening === "restored" && (await wasRestoredOnRequest(tx, domain, news)))) continue;
    const isLoss = domain.status !== "active";
    const own = charges.filter(
      ({ domainId, kind }) => domainId === domain.id && ["credit", "adjustment"].includes(kind) === isLoss,
    );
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
    // A domain that is being written waits for the next mail, and the rest stay as they are until this one is worded.
    const still = await tx.$queryRaw<{ id: string }[]>`
      SELECT d.id FROM "Domain" d WHERE d.id IN (SELECT e."subjectId" FROM ${dueTo(domainNews)}) AND ${isBilled}
        AND ${customerId ? Prisma.sql`d."customerId" = ${customerId}::uuid` : Prisma.sql`d."customerId" IS NULL`}
      FOR SHARE SKIP LOCKED`;
    const ids = still.map(({ id }) => id);
    const taken = await takeEvents(tx, domainNews, Prisma.sql`e."subjectId" = ANY(${ids}::uuid[])`);
    const customer = customerId && (await tx.customer.findUnique({ where: { id: customerId } }));
    if (!customer || !(customer.selfService || site.remindEveryone)) return;
    const newsOf = new Map<string, DomainNews>();
    for (const { subjectId: domainId, at, data } of taken) {
      if (data.hadCustomer && !newsOf.has(domainId)) newsOf.set(domainId, { domainId, firstAt: at, ...data });
    }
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
  if (!(await db.eventDue.findFirst({ where: { consumer: domainNews.name } }))) return;
  const site = await readPublicSite(platform);
  if (!site.open || !site.mailDomainNews) {
    // Or it would all go, stale, on the day that mail is turned on.
    await db.eventDue.deleteMany({ where: { consumer: domainNews.name } });
    return;
  }
  const [now, zones] = [await clock.now(), await servedZones(db)];
  const ready = await findReadyCustomers(db, now);
  await tryEach(ready, async (id) => signal.aborted || tellCustomer(platform, { site, zones, now }, id));
}
