import { totalOf } from "@/lib/accounts/billing/charges";
import { isLater } from "@/lib/accounts/billing/paid-time";
import type { NewMail } from "@/lib/office/mail/queue-mail";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import type { Charge, Domain } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { spellList, spellNumber } from "@/lib/platform/spell-count";
import { spellDate } from "@/lib/platform/spell-date";
import { redemptionOf } from "@/lib/portfolio/domains/redemption";
import { storedGraces } from "@/lib/registry/stored";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { type Addressee, digestMail } from "./digest";

/** Each follows "has" or "have". The most pressing comes first. */
const headlines = {
  transferredOut: "moved to another provider",
  released: "ended",
  cancelled: "been cancelled",
  restored: "been restored",
  renewed: "been renewed",
};
type Happening = keyof typeof headlines;

/** How a domain stood before the changes that its customer has yet to be told of. */
export interface DomainNews {
  domainId: string;
  wasStatus: Domain["status"];
  wasExpiresAt: Date;
  /** When the first of them was seen. */
  firstAt: Date;
}

export interface Told {
  domain: Domain;
  happening: Happening;
  policy: ZonePolicy | undefined;
  /** What this customer was charged or credited for it. */
  charges: Charge[];
}

/** What a domain's changes come to in all. Those that undo each other come to nothing. */
export function happeningOf({ wasStatus, wasExpiresAt }: DomainNews, domain: Domain): Happening | undefined {
  const { status, expiresAt } = domain;
  if (status !== "active") return status === wasStatus ? undefined : status;
  if (wasStatus === "cancelled") return "restored";
  return isLater(expiresAt, wasExpiresAt) ? "renewed" : undefined;
}

function describeMoney(charges: Charge[]): string {
  const cents = totalOf(charges);
  if (cents === 0) return "";
  const gst = charges.some(({ gstCents }) => gstCents !== 0) ? " including GST" : "";
  return ` We have ${cents > 0 ? "charged" : "credited"} you ${formatCents(Math.abs(cents))}${gst}.`;
}

function describeWayBack({ domain, policy }: Told, now: Date): string {
  const redemption = policy && redemptionOf({ ...domain, graces: storedGraces.parse(domain.graces) }, policy);
  if (redemption?.stage === "pendingRestore") return "We have asked the registry to restore it.";
  if (redemption?.stage === "pendingRelease") return "It can no longer be restored.";
  const until = redemption?.until;
  return `If you want it back, write to us ${until && until > now ? `before ${spellDate(until)}` : "at once"}.`;
}

function describe(told: Told, now: Date): string {
  const { unicodeName: name, expiresAt } = told.domain;
  switch (told.happening) {
    case "transferredOut":
      return `${name} has moved to another provider, so we no longer look after it or renew it.`;
    case "released":
      return `${name} has ended. It is no longer yours, and anyone may register it.`;
    case "cancelled":
      return `${name} has been cancelled, so its website and email stop working. ${describeWayBack(told, now)}`;
    default:
      return `${name} has ${headlines[told.happening]}, and now expires on ${spellDate(expiresAt)}.`;
  }
}

function subjectOf(groups: Told[][]): string {
  const [only, second] = groups.flat();
  if (only && !second) return `${only.domain.unicodeName} has ${headlines[only.happening]}`;
  const parts = groups.flatMap(({ 0: first, length }, index) => {
    const which = `${spellNumber(length)}${index === 0 ? " of your domains" : ""}`;
    return first ? `${which} ${length === 1 ? "has" : "have"} ${headlines[first.happening]}` : [];
  });
  return spellList(parts);
}

export function newsMail(site: PublicSite, customer: Addressee, news: Told[], now: Date): NewMail {
  const groups = Object.keys(headlines)
    .map((happening) => news.filter((told) => told.happening === happening))
    .filter((group) => group.length > 0);
  const isGood = news.every(({ happening }) => happening === "renewed" || happening === "restored");
  return digestMail(site, customer, {
    subject: subjectOf(groups),
    lines: groups
      .flat()
      .map((told) => ({ name: told.domain.name, words: describe(told, now) + describeMoney(told.charges) })),
    closing: isGood ? "Thank you for staying with us." : "If that is a surprise, reply to this mail at once.",
  });
}
