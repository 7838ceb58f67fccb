import { Prisma } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";
import { spellDate } from "@/lib/platform/spell-date";
import { cancellationLeadMs, HOUR_MS, namesIn, renewalLeadMs, zonesToTend } from "@/lib/portfolio/expiry/timetable";
import type { Portal } from "@/lib/registry/operations/portal";
import { daysLater } from "@/lib/registry/zone-calendar";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { AttentionItem } from "./attention";

const MOST_NAMED = 5;
/** What is due is done within the hour, so after this something is in its way. */
const OVERDUE_MS = 2 * HOUR_MS;

interface Overdue {
  name: string;
  unicodeName: string;
  /** The expiry that the choice was about. */
  expiry: Date;
  reason: string | null;
  total: number;
}

function findOverdue({ db }: Portal, policy: ZonePolicy, now: Date): Promise<Overdue[]> {
  const lapses = policy.atExpiry === "lapses";
  const dueBy = now.getTime() + (lapses ? renewalLeadMs(policy) : cancellationLeadMs(policy));
  const choice = Prisma.raw(lapses ? "'renew'" : "'cancel'");
  return db.$queryRaw<Overdue[]>`
    WITH due AS (
      SELECT id, "expiresAt" AS expiry FROM "Domain" WHERE status = 'active' AND "expiresAt" <= ${new Date(dueBy)}
      UNION SELECT "domainId", "from" FROM "ExpiryMove" WHERE unwanted)
    SELECT d.name, d."unicodeName", due.expiry, coalesce(c.hitch, o.reason) AS reason, count(*) OVER ()::int AS total
    FROM due JOIN "Domain" d USING (id)
    LEFT JOIN "ExpiryCheck" c ON c."domainId" = d.id AND c."checkedAt" >= due.expiry - interval '8 days'
    LEFT JOIN LATERAL (
      SELECT fault ->> 'message' AS reason FROM "Operation"
      WHERE subject = 'domain:' || d.name AND key LIKE 'expiry:%' AND "createdAt" >= due.expiry - interval '8 days'
      ORDER BY "createdAt" DESC LIMIT 1) o ON true
    WHERE d.status = 'active' AND d."atExpiry" = ${choice} AND d.name LIKE ${namesIn(policy)}
      AND (coalesce(c.hitch, o.reason) IS NOT NULL OR due.expiry <= ${new Date(dueBy - OVERDUE_MS)})
    ORDER BY due.expiry, d.name LIMIT ${MOST_NAMED}`;
}

function wordsFor(overdue: Overdue, policy: ZonePolicy, now: Date): Pick<AttentionItem, "title" | "detail"> {
  const { unicodeName, expiry } = overdue;
  const reason = overdue.reason ?? "Rehita has not got through to the registry yet.";
  if (policy.atExpiry === "lapses") {
    const title = now < expiry ? `must be renewed by ${spellDate(expiry)}` : `expired on ${spellDate(expiry)}`;
    return { title: `${unicodeName} ${title}`, detail: `${reason} The registry will not renew it by itself.` };
  }
  const deadline = daysLater(policy, expiry, policy.graceDays.autoRenewal);
  return now < deadline
    ? {
        title: `${unicodeName} must be cancelled by ${spellDate(deadline)}`,
        detail: `${reason} It is not to be renewed, and after that date the registry keeps its renewal fee.`,
      }
    : {
        title: `${unicodeName} was not cancelled by ${spellDate(deadline)}`,
        detail: `${reason} The registry keeps its renewal fee. Cancel the domain, or set it to renew, which charges its customer.`,
      };
}

/** The renewals and cancellations that fall to us at expiry, and have not gone through. */
export async function expiryAttention(portal: Portal, now: Date): Promise<AttentionItem[]> {
  const items: AttentionItem[] = [];
  for (const { policy } of await zonesToTend(portal.db)) {
    const overdue = await findOverdue(portal, policy, now);
    for (const each of overdue) {
      items.push({
        id: `expiry:${each.name}`,
        tone: "danger",
        path: `/domains/${each.name}`,
        ...wordsFor(each, policy, now),
      });
    }
    const more = (overdue[0]?.total ?? 0) - overdue.length;
    if (more === 0) continue;
    const [choice, done] = policy.atExpiry === "lapses" ? ["renew", "renewed"] : ["cancel", "cancelled"];
    items.push({
      id: `expiry:${policy.zone}`,
      tone: "danger",
      title: `${spellNumber(more)} more in .${policy.zone} must be ${done}`,
      detail: "Their deadlines are no sooner. Each is named here once those before it are dealt with.",
      path: `/domains?status=active&atExpiry=${choice}`,
    });
  }
  return items;
}
