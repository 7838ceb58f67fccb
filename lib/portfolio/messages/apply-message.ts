import { type Actor, audit } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import { type Domain, toJson } from "@/lib/platform/database";
import { searchText } from "@/lib/platform/search-text";
import { markGone } from "@/lib/portfolio/domains/cache-domains";
import { keepRenewalTerm } from "@/lib/portfolio/domains/keep-renewal-term";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import { cacheHandles } from "@/lib/portfolio/handles/cache-handles";
import { compareDomain, compareHandle, NEXT_STEP, statusChange } from "@/lib/portfolio/sync/compare-records";
import { takeInDomains } from "@/lib/portfolio/sync/take-in-domains";
import type { NoticeOfDomain } from "@/lib/registry/messages";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { recordDecision } from "@/lib/registry/operations/record-decision";
import { applyTransferNews, followTransferOf } from "./apply-transfer-news";
import { chargeAutoRenewal, refundTimeTakenBack } from "./bill-message";
import { explainDomain, explainOther, happenings } from "./explain-message";
import type { Applying, MessageItem } from "./message-item";

export const registryActor: Actor = { id: null, name: "Registry" };
export const otherToolActor: Actor = { id: null, name: "Another tool" };

/** Applies a message, unless it has been applied, or one of its domains has changed since the registry was read. */
export async function applyMessage(applying: Applying, isHistory: boolean): Promise<void> {
  const { tx, message, notice, present, now } = applying;
  const names = notice.domains.map(({ name }) => name);
  const pending = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM "Message" WHERE id = ${message.id} AND kind = 'pending' FOR UPDATE`;
  const rows = await tx.$queryRaw<{ observedAt: Date }[]>`
    SELECT "observedAt" FROM "Domain" WHERE name = ANY(${names}::text[]) ORDER BY name FOR NO KEY UPDATE`;
  if (pending.length === 0 || rows.some(({ observedAt }) => observedAt > present.askedAt)) return;

  await recordDecision(applying, message.connectionId, notice);
  const items: MessageItem[] = [];
  const handleChanges = await refreshHandles(applying);
  for (const told of notice.domains) items.push(await applyToDomain(applying, told));
  if (items.length === 0) {
    items.push({ ...explainOther(notice, applying.byOtherTool), known: false, changes: handleChanges });
  }

  const first = items.find(({ needsPerson }) => needsPerson) ?? (items[0] as MessageItem);
  const alike = items.every(({ kind }) => kind === first.kind);
  const several = alike ? `${items.length} domains were ${happenings[first.kind]}` : `${first.title}, among others`;
  const title = items.length > 1 ? several : first.title;
  const needsPerson = first.needsPerson && (!isHistory || first.kind === "unknown");
  await tx.message.update({
    where: { id: message.id },
    select: { id: true },
    data: {
      kind: first.kind,
      title,
      items: toJson(items),
      searchText: searchText(
        title,
        notice.gainingRegistrar,
        names.map((name) => `${name} ${unicodeOf(name)}`).join(" "),
      ),
      needsPerson,
      appliedAt: now,
      failure: null,
      // Whoever saw it while it was failing has not seen what it says.
      readAt: null,
      handledAt: null,
      handledBy: null,
    },
  });
}

async function refreshHandles({ tx, message, notice, present, actor }: Applying): Promise<Change[]> {
  const { connectionId, at } = message;
  const all: Change[] = [];
  for (const record of notice.handleIds.flatMap((id) => present.handles.get(id) ?? [])) {
    const { handleId } = record;
    const cached = await tx.handle.findUnique({ where: { connectionId_handleId: { connectionId, handleId } } });
    if (cached && cached.observedAt > present.askedAt) continue;
    await cacheHandles(tx, connectionId, [record], present.askedAt);
    const changes = cached ? compareHandle(cached, record) : [];
    const summary = `The handle ${handleId} was ${cached ? "changed" : "made"} outside Rehita`;
    await audit(tx, { at, actor, event: "registry.changed", subject: `handle:${handleId}`, summary, changes });
    all.push(...changes);
  }
  return all;
}

async function applyToDomain(applying: Applying, told: NoticeOfDomain): Promise<MessageItem> {
  const { tx, message, present, actor } = applying;
  const { name } = told;
  if (told.event === "transfer" && told.transfer) return applyTransferNews(applying, told, told.transfer);
  const before = (await tx.domain.findUnique({ where: { name } })) ?? undefined;
  const words = await explainDomain(applying, told, before);
  const known = Boolean(before) || present.domains.has(name);
  if (!known) {
    const explanation = [...words.explanation, "Rehita has no record of this domain, so nothing was changed."];
    return { ...words, name, known, explanation, changes: [] };
  }

  const billings = [];
  if (before && words.kind === "autoRenewed") billings.push(await chargeAutoRenewal(applying, before, told));
  if (before) billings.push(await refundTimeTakenBack(applying, before, told));
  const changes = await refreshDomain(applying, told, before);
  if (told.event === "transferredAway") await followTransferOf(applying, told);
  const billed = billings.flatMap(({ explanation }) => explanation);
  await audit(tx, {
    at: message.at,
    actor,
    event: `registry.${words.kind}`,
    subject: `domain:${name}`,
    summary: billed.length > 0 ? `${words.title}. ${billed.join(" ")}` : words.title,
    changes,
  });
  return {
    ...words,
    name,
    known,
    // The registry forgets the term at each renewal and we set it again, which is no news.
    changes: changes.filter(({ field }) => words.kind !== "autoRenewed" || field !== NEXT_STEP),
    explanation: [
      ...words.explanation,
      ...billed,
      ...(before ? [] : ["It is new to Rehita, and has no customer yet."]),
    ],
    needsPerson: [words, ...billings].some(({ needsPerson }) => needsPerson),
  };
}

/** Brings the cache up to what the registry holds now, and gives what that changed. */
async function refreshDomain(applying: Applying, told: NoticeOfDomain, before: Domain | undefined): Promise<Change[]> {
  const { tx, message, present, now } = applying;
  const { askedAt } = present;
  const record = present.domains.get(told.name);
  if (record) {
    await takeInDomains(tx, message.connectionId, [record], { askedAt, now });
    await keepRenewalTerm(applying, await tx.domain.findUniqueOrThrow({ where: { name: told.name } }));
    return before ? compareDomain(before, record) : [];
  }
  // Any other message about a domain that has gone is followed by one of these, which says how.
  const status = told.event === "transferredAway" ? "transferredOut" : told.event === "released" && "released";
  if (!before || !status || (!isHeld(before) && before.changedAt && before.changedAt > message.at)) return [];
  await markGone(tx, told.name, status, { observedAt: askedAt, changedAt: message.at });
  return statusChange(before.status, status);
}
