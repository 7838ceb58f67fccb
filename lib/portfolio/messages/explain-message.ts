import type { Domain } from "@/lib/platform/database";
import { spellDate } from "@/lib/platform/spell-date";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { bansOf, explainBans, isBanned, isWhollyLocked } from "@/lib/portfolio/domains/registry-bans";
import type { Notice, NoticeOfDomain } from "@/lib/registry/messages";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import type { Applying, ItemKind, MessageItem } from "./message-item";

type Words = Pick<MessageItem, "kind" | "title" | "explanation" | "needsPerson">;

/** What follows a domain's name, or a count of domains, in a title. */
export const happenings: Record<ItemKind, string> = {
  transferredAway: "transferred away",
  autoRenewed: "renewed automatically",
  cancelled: "cancelled by the registry",
  released: "released",
  locked: "locked by the registry",
  unlocked: "unlocked by the registry",
  newCode: "given a new UDAI",
  changed: "changed by the registry",
  otherTool: "changed outside Rehita",
  transferAsked: "asked for by another registrar",
  transfer: "named in news of a transfer",
  notice: "named in a notice",
  unknown: "named in a message",
};

function quote(words: string): string {
  return `The registry says: “${words.slice(0, 2_000)}”`;
}

/** A message gives a domain's state and not what changed, so that is worked out from its dates and from the cache. */
async function kindOf(
  { tx, message, notice, present, byOtherTool }: Applying,
  told: NoticeOfDomain,
  before: Domain | undefined,
): Promise<ItemKind> {
  if (told.event === "transferredAway") return told.event;
  if (byOtherTool) return "otherTool";
  if (told.event === "cancelledAtExpiry") return "cancelled";
  if (told.event !== "updated") return told.event;
  if (told.hasCode) return "newCode";

  const justNow = (iso?: string): boolean => Math.abs(Date.parse(iso ?? "") - message.at.getTime()) < 60_000;
  const lastLock = await tx.message.findFirst({
    where: { domainNames: { has: told.name }, kind: { in: ["locked", "unlocked"] }, id: { lt: message.id } },
    orderBy: { id: "desc" },
    select: { kind: true },
  });
  if (justNow(told.lockedAt) && lastLock?.kind !== "locked") return "locked";
  const wasLocked = lastLock ? lastLock.kind === "locked" : before?.lockedAt && before.lockedAt <= message.at;
  // Only a whole record, which has an expiry, shows by its silence that there is no lock.
  if (wasLocked && told.expiresAt && !told.lockedAt) return "unlocked";
  // A message in words alone gives no state, so the domain as it is now must speak for it.
  const current = notice.words ? present.domains.get(told.name) : undefined;
  if (current && before) {
    const [was, is] = [bansOf(before), bansOf(current)];
    if (current.status === "active" && is.some((ban) => !was.includes(ban))) return "locked";
    if (before.status === "active" && was.some((ban) => !is.includes(ban))) return "unlocked";
  }
  // A sync may have been there first.
  if (current?.lockedAt && !wasLocked) return "locked";
  if (current && wasLocked && bansOf(current).length === 0) return "unlocked";
  if (told.status === "cancelled" && (justNow(told.cancelledAt) || before?.status === "active")) return "cancelled";
  return "changed";
}

export async function explainDomain(
  applying: Applying,
  told: NoticeOfDomain,
  before: Domain | undefined,
): Promise<Words> {
  const kind = await kindOf(applying, told, before);
  const name = unicodeOf(told.name);
  const stillOurs = applying.present.domains.has(told.name);
  const code = zoneOfName(await servedZones(applying.tx), told.name)?.policy.transferCode;
  const label = code?.label ?? "code";
  const { words } = applying.notice;
  const current = words ? applying.present.domains.get(told.name) : undefined;
  const bans = current ? explainBans(current) : [];
  const isPartial = current && before && (bans.length > 0 || (bansOf(before).length > 0 && !before.lockedAt));
  const asChosen = before?.atExpiry === "cancel";
  const say = (needsPerson: boolean, ...sentences: (string | false)[]): Words => ({
    kind,
    needsPerson,
    title: `${name} was ${happenings[kind]}`,
    explanation: [
      ...sentences,
      told.note ? `The reason given was “${told.note}”.` : false,
      words ? quote(words) : false,
    ].filter((sentence) => typeof sentence === "string"),
  });

  switch (kind) {
    case "transferredAway":
      return say(
        true,
        `${applying.notice.gainingRegistrar ?? "Another registrar"} took it over${code && hasCodes(code) ? ` with its ${label}` : ""}.`,
        stillOurs ? "It has since come back to us." : "We no longer renew it or charge for it, and its history stays.",
        !stillOurs && "If the registrant did not ask for this, tell the registry at once.",
      );
    case "autoRenewed":
      return say(
        asChosen,
        `It reached its expiry, and the registry renewed it${told.expiresAt ? ` until ${spellDate(new Date(told.expiresAt))}` : ""}.`,
        asChosen && "It is set to cancel at expiry. Cancelling it within the grace period undoes this renewal.",
      );
    case "cancelled": {
      const atExpiry = told.event === "cancelledAtExpiry";
      return say(
        !(atExpiry && asChosen),
        atExpiry &&
          `It reached its expiry${asChosen ? ", and was set to cancel then" : ", though we meant it to renew"}.`,
        "It is out of the DNS, and can be uncancelled until the registry releases it.",
      );
    }
    case "released":
      return say(
        before?.status === "active",
        stillOurs ? "The name has since been registered with us again." : "Anyone may now register the name.",
      );
    case "locked":
      if (bans.length === 0 || (current && isWhollyLocked(current) && !isBanned(current, "hold"))) {
        return say(true, "Nobody can change, renew, cancel or transfer it until the registry unlocks it.");
      }
      return {
        ...say(true, ...bans, "Only the registry can lift that."),
        title: `${name} was ${current && isBanned(current, "hold") ? "put on hold" : "restricted"} by the registry`,
      };
    case "unlocked":
      if (isPartial) return { ...say(false, ...bans), title: `${name} had a restriction lifted by the registry` };
      return say(false, "It can be changed again.");
    case "newCode":
      return say(
        true,
        `Any earlier ${label} no longer works. Give the new one to the registrant if they asked for it.`,
      );
    case "otherTool":
      return say(
        true,
        `Something other than Rehita used our registry account to ${!before && stillOurs ? "add" : "change"} it.`,
        told.event === "released" && "That freed the name.",
        "Rehita charges the customer nothing for this. If nobody here did it, change the connection’s key.",
      );
    default:
      return say(true, "Check that the change is one that the customer expects.", ...bans);
  }
}

/** For a message that names no domain. */
export function explainOther({ action, handleIds, words }: Notice, byOtherTool: boolean): Words {
  const who = byOtherTool ? "outside Rehita" : "by the registry";
  const what =
    handleIds.length > 0 ? `The handle ${handleIds.join(", ")}` : action === "RegistrarUpdate" && "Our account";
  if (what || (byOtherTool && action === "HandleUpdate")) {
    return {
      kind: byOtherTool ? "otherTool" : "changed",
      title: `${what || "A handle"} was changed ${who}`,
      explanation: ["Check that the change is one that you expect. The registry’s own words are below."],
      needsPerson: true,
    };
  }
  if (words?.trim()) {
    const line = words.trim().replace(/\s+/g, " ");
    return {
      kind: "notice",
      title: line.length > 100 ? `${line.slice(0, 99)}…` : line,
      explanation: [quote(line), "Rehita changed nothing because of it."],
      needsPerson: true,
    };
  }
  return {
    kind: "unknown",
    title: `A message that Rehita does not understand${action ? ` (${action.slice(0, 60)})` : ""}`,
    explanation: ["Rehita changed nothing because of it. Read the registry’s own words below, or ask the registry."],
    needsPerson: true,
  };
}
