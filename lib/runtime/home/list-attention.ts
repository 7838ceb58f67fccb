import { countWaiting } from "@/lib/channels/transfer-page/list-requests";
import { addDays } from "@/lib/platform/calendar";
import { listPutOff } from "@/lib/platform/events/consume";
import { restoreHold } from "@/lib/platform/restore-hold";
import { countDomains, domainFilter } from "@/lib/portfolio/domains/list-domains";
import { countMessages } from "@/lib/portfolio/messages/list-messages";
import { countUndecided } from "@/lib/portfolio/transfers/list-transfers";
import { countExceptions } from "@/lib/reconciliation/matching/read-reconciliation";
import { heldOperations } from "@/lib/registry/operations/claim";
import type { Portal } from "@/lib/registry/operations/portal";
import { PARTLY_DONE } from "@/lib/registry/writes";
import { type AttentionItem, counted, type Counted } from "./attention";
import { connectionAttention } from "./connection-attention";
import { expiryAttention } from "./expiry-attention";
import { statementAttention, zoneAttention } from "./registry-attention";
import { selfServiceAttention } from "./self-service-attention";

const PARTLY_DONE_DAYS = 14;
const STUCK_MINUTES = 15;
const EXPIRY_DAYS = 30;
const RELEASE_DAYS = 14;

/** The recent ones whose domain has had no write done since. */
async function countPartlyDone(db: Portal["db"], now: Date): Promise<number> {
  const [row] = await db.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int AS count
    FROM (SELECT * FROM "Operation" WHERE state = 'refused' ORDER BY position DESC LIMIT 1000) o
    WHERE fault ->> 'id' = ${PARTLY_DONE} AND "settledAt" > ${addDays(now, -PARTLY_DONE_DAYS)} AND NOT EXISTS (
      SELECT FROM "Operation" WHERE subject = o.subject AND position > o.position AND state = 'done')`;
  return row?.count ?? 0;
}

async function operationAttention({ db }: Portal, now: Date): Promise<AttentionItem[]> {
  const hold = await restoreHold(db);
  const [partlyDone, review, pending, stuck] = await Promise.all([
    countPartlyDone(db, now),
    db.operation.count({ where: { state: "review" } }),
    db.operation.count({ where: { state: "pending" } }),
    db.operation.count({
      where: {
        state: { in: ["queued", "sent", "unknown"] },
        createdAt: { lt: new Date(now.getTime() - STUCK_MINUTES * 60_000) },
        // Background work that has met no trouble is only waiting its turn.
        OR: [{ background: false }, { attempts: { gt: 0 } }],
        NOT: hold ? heldOperations(hold) : [],
      },
    }),
  ]);
  return [
    ...counted(review, {
      id: "review",
      tone: "danger",
      title: ["operation needs review", "operations need review"],
      detail: "Rehita could not find out what the registry did. Later changes to the same names are waiting.",
      path: "/operations?state=review",
    }),
    ...counted(partlyDone, {
      id: "partlyDone",
      tone: "danger",
      title: ["operation was only partly done", "operations were only partly done"],
      detail: "The registry refused a later step, and an earlier one stands. Each says what to put right.",
      path: "/operations?state=refused",
    }),
    ...counted(pending, {
      id: "pending",
      tone: "warning",
      title: ["operation is pending at the registry", "operations are pending at the registry"],
      detail: "Accepted, but not carried out yet. Later changes to the same names are waiting.",
      path: "/operations?state=open",
    }),
    ...counted(stuck, {
      id: "stuck",
      tone: "warning",
      title: ["operation is stuck", "operations are stuck"],
      detail: `Open for more than ${STUCK_MINUTES} minutes. Rehita is still trying.`,
      path: "/operations?state=open",
    }),
  ];
}

async function domainAttention({ db }: Portal, now: Date): Promise<AttentionItem[]> {
  // One query gives both the count and the link, so the list always shows what was counted.
  async function matching(query: string, item: Omit<Counted, "path">): Promise<AttentionItem[]> {
    const filter = domainFilter.parse(Object.fromEntries(new URLSearchParams(query)));
    return counted(await countDomains(db, filter, now), { ...item, path: `/domains?${query}` });
  }
  const soon = `within ${EXPIRY_DAYS} days`;
  const released = `will be released within ${RELEASE_DAYS} days`;
  const found = await Promise.all([
    matching(`status=cancelled&releasedWithin=${RELEASE_DAYS}`, {
      id: "release",
      tone: "warning",
      title: [`cancelled domain ${released}`, `cancelled domains ${released}`],
      detail: "Once a name is released, anyone can register it.",
    }),
    matching(`status=active&expiresWithin=${EXPIRY_DAYS}&atExpiry=cancel`, {
      id: "cancelling",
      tone: "warning",
      title: [`domain will cancel at expiry ${soon}`, `domains will cancel at expiry ${soon}`],
      detail: "A cancelled name stops working, with its website and its mail.",
    }),
    matching("status=active&ban=hold", {
      id: "onHold",
      tone: "danger",
      title: ["domain is on hold at the registry", "domains are on hold at the registry"],
      detail: "A name on hold is out of the DNS, so its website and mail do not work. Its page says whom to ask.",
    }),
    matching(`status=active&expiresWithin=${EXPIRY_DAYS}&atExpiry=renew&ban=renew`, {
      id: "unrenewable",
      tone: "warning",
      title: [`domain that we may not renew expires ${soon}`, `domains that we may not renew expire ${soon}`],
      detail: "The registry has banned that. Each one’s page says what will happen, and whom to ask.",
    }),
    // Some registries ban the transfer of every new name, so this alone needs nobody.
    matching("status=active&ban=any", {
      id: "restricted",
      tone: "info",
      title: ["domain is restricted by the registry", "domains are restricted by the registry"],
      detail: "Each one’s page says what that stops. Only the registry can lift it.",
    }),
    matching("customer=none", {
      id: "noCustomer",
      tone: "warning",
      title: ["domain has no customer", "domains have no customer"],
      detail: "The registry charges you for each renewal, and there is nobody to bill.",
    }),
    matching(`status=active&expiresWithin=${EXPIRY_DAYS}&atExpiry=renew`, {
      id: "expiring",
      tone: "info",
      title: [`domain expires ${soon}`, `domains expire ${soon}`],
      detail: "Each one will be renewed, and its customer will be charged.",
    }),
  ]);
  return found.flat();
}

async function messageAttention(portal: Portal): Promise<AttentionItem[]> {
  return counted((await countMessages(portal)).unhandled, {
    id: "messages",
    tone: "warning",
    title: ["message has not been handled", "messages have not been handled"],
    detail: "The registry has told us something that a person should read.",
    path: "/inbox?view=attention",
  });
}

async function transferAttention(portal: Portal): Promise<AttentionItem[]> {
  const asked = counted(await countUndecided(portal, "out"), {
    id: "transfersOut",
    tone: "danger",
    title: ["domain is asked for by another registrar", "domains are asked for by other registrars"],
    detail: "Approve or reject each request. One that is left unanswered is decided by the registry.",
    path: "/transfers?view=undecided",
  });
  const requested = counted(await countWaiting(portal), {
    id: "transfers",
    tone: "warning",
    title: ["transfer is waiting for approval", "transfers are waiting for approval"],
    detail: "A registrant has asked to move to you. Nothing is sent until somebody approves it.",
    path: "/transfers?view=waiting",
  });
  return [...asked, ...requested];
}

async function billingAttention({ db }: Portal): Promise<AttentionItem[]> {
  return counted(await countExceptions(db), {
    id: "exceptions",
    tone: "warning",
    title: ["billing exception needs a person", "billing exceptions need a person"],
    detail: "What the registry billed differs from what customers were charged.",
    path: "/billing",
    permission: "billing:read",
  });
}

async function restoreAttention({ db }: Portal): Promise<AttentionItem[]> {
  if (!(await restoreHold(db))) return [];
  const detail = "Invoices and outgoing work wait until an admin has synced, reconciled and set the next numbers.";
  return [{ id: "restored", tone: "danger", title: "Rehita is on hold after a restore", detail, path: "/restored" }];
}

async function routineAttention(portal: Portal): Promise<AttentionItem[]> {
  const failing = await portal.db.routine.findMany({ where: { failure: { not: null } }, orderBy: { name: "asc" } });
  const putOff = (await listPutOff(portal)).filter(({ name }) => !failing.some((each) => each.name === name));
  return [...failing, ...putOff].map(({ name, failure }) => ({
    id: `routine:${name}`,
    tone: "warning",
    title: `Background work is failing: ${name}`,
    detail: failure ?? "",
    path: "/settings/background",
  }));
}

/** The most pressing first. */
export async function listAttention(portal: Portal): Promise<AttentionItem[]> {
  const now = await portal.clock.now();
  const found = await Promise.all([
    restoreAttention(portal),
    connectionAttention(portal),
    operationAttention(portal, now),
    messageAttention(portal),
    transferAttention(portal),
    expiryAttention(portal, now),
    domainAttention(portal, now),
    selfServiceAttention(portal),
    billingAttention(portal),
    statementAttention(portal, now),
    zoneAttention(portal),
    routineAttention(portal),
  ]);
  const order = ["danger", "warning", "info"];
  return found.flat().sort((a, b) => order.indexOf(a.tone) - order.indexOf(b.tone));
}
