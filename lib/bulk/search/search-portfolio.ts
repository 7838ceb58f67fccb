import { z } from "zod";
import { findCustomerByReference } from "@/lib/accounts/customers/require-customer";
import { customersMatching } from "@/lib/accounts/customers/search-customers";
import { type Database, type Domain, type DomainStatus, type Prisma, toJson } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { searchTerm } from "@/lib/platform/search-text";
import { tidyLine } from "@/lib/platform/typed-text";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import { handlesMatching, summariseHandle } from "@/lib/portfolio/handles/search-handles";
import { holderName } from "@/lib/registry/contacts/holder";
import { readPhone } from "@/lib/registry/contacts/phone";
import { hostIn, nameSearchTerm, readDomainName } from "@/lib/registry/names/domain-name";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { closeness, EXACT } from "./closeness";

export const searchInput = z.object({ q: z.string().max(2_000, "This is far too long to search for.").default("") });

export interface Match {
  label: string;
  detail: string;
  path: string;
  /** Higher is better, and comparable between kinds. */
  closeness: number;
}

export interface Matches {
  domains: Match[];
  customers: Match[];
  handles: Match[];
  /** A name, or a bare label, that is not with us and could be asked of the registry. */
  notHeld?: string;
}

interface FoundDomain extends Pick<Domain, "name" | "unicodeName" | "status"> {
  customer: { name: string } | null;
}

const SHOWN = 6;
/** Each query stops at this many, so that a common word costs no more than a rare one. */
const take = 40;
/** A trigram index cannot find fewer letters than this in the middle of a text. */
const MIN_INSIDE = 3;

const standings: Record<DomainStatus, string | undefined> = {
  active: undefined,
  cancelled: "Cancelled",
  transferredOut: "Transferred out",
  released: "Released",
};

function best(matches: Match[], shown = SHOWN): Match[] {
  return [...new Map(matches.map((match) => [match.path, match])).values()]
    .sort((a, b) => b.closeness - a.closeness || a.label.length - b.label.length || a.label.localeCompare(b.label))
    .slice(0, shown);
}

async function findDomains(db: Database, typed: string): Promise<Pick<Matches, "domains" | "notHeld">> {
  const term = nameSearchTerm(typed);
  const policies = (await servedZones(db)).map(({ policy }) => policy);
  const read = readDomainName(typed, policies);
  // shop.kea.nz and jo@kea.nz both point to kea.nz.
  const meant = "reason" in read && read.suggestion ? readDomainName(read.suggestion, policies) : read;
  const host = hostIn(typed);
  const name = "reason" in meant || !host.endsWith(`.${meant.policy.zone}`) ? undefined : meant;

  const find = (where: Prisma.DomainWhereInput, orderBy?: { searchName: "asc" }): Promise<FoundDomain[]> =>
    db.domain.findMany({
      where,
      orderBy,
      take,
      select: { name: true, unicodeName: true, status: true, customer: { select: { name: true } } },
    });
  const found = await Promise.all([
    name ? find({ name: name.name }) : [],
    term ? find({ searchName: { startsWith: `${term}.` } }) : [],
    term ? find({ searchName: { startsWith: term } }, { searchName: "asc" }) : [],
    term.length >= MIN_INSIDE ? find({ searchName: { contains: term } }) : [],
  ]);
  const domains = found.flat().map((domain): Match => {
    // kowhai.nz and kōwhai.nz are two names, and the spelling that was typed comes first.
    const bonus = (domain.unicodeName.startsWith(host) ? 0.2 : 0) - (isHeld(domain) ? 0 : 0.5);
    const pointedTo = host.includes("@") ? EXACT - 1 : EXACT + 0.5;
    return {
      label: domain.unicodeName,
      detail: [standings[domain.status], domain.customer?.name ?? "No customer"].filter(Boolean).join(" · "),
      path: `/domains/${domain.name}`,
      closeness: domain.name === name?.name ? pointedTo : closeness(term, domain.unicodeName) + bonus,
    };
  });
  const label = /^[\p{L}\d-]{2,63}$/u.test(host) ? host : undefined;
  const whole = "reason" in meant || host.includes("@") || !host.includes(".") ? undefined : meant.unicodeName;
  const held = found.flat().some((domain) => domain.unicodeName === whole && isHeld(domain));
  return { domains: best(domains), notHeld: held ? undefined : (whole ?? label) };
}

async function findCustomers(db: Database, typed: string): Promise<Match[]> {
  const term = searchTerm(typed);
  const phone = readPhone(typed, "NZ");
  const live = { mergedIntoId: null };
  const [byReference, byPhone, ...others] = await Promise.all([
    findCustomerByReference(db, typed),
    phone ? db.customer.findMany({ where: { ...live, phone: { equals: toJson(phone) } }, take }) : [],
    db.customer.findMany({
      where: { ...live, searchText: { startsWith: term } },
      orderBy: { searchText: "asc" },
      take,
    }),
    term.length >= MIN_INSIDE ? db.customer.findMany({ where: customersMatching(typed), take }) : [],
  ]);
  const exact = [...(byReference ? [byReference] : []), ...byPhone];
  return best(
    [...exact, ...others.flat()].map(({ id, name, organisation, email, reference }) => ({
      label: holderName({ name, organisation }),
      detail: `${email} · ${reference}`,
      path: `/customers/${id}`,
      closeness: exact.some((one) => one.id === id)
        ? EXACT
        : Math.max(...[name, organisation ?? "", email, reference].map((text) => closeness(typed, text))),
    })),
  );
}

async function findHandles(db: Database, typed: string): Promise<Match[]> {
  const found = await Promise.all([
    db.handle.findMany({ where: { handleId: { in: [typed, typed.toUpperCase()] } } }),
    typed.length >= MIN_INSIDE ? db.handle.findMany({ where: handlesMatching(typed), take }) : [],
  ]);
  const matches = found.flat().map((handle): Match => {
    const { handleId, contact } = summariseHandle(handle);
    // A person's name more often means the customer than their handle.
    const byDetails =
      Math.max(...[contact.name, contact.organisation ?? "", contact.email].map((text) => closeness(typed, text))) -
      0.5;
    return {
      label: handleId,
      detail: `${holderName(contact)} · ${contact.email}`,
      path: `/handles/${encodeURIComponent(handleId)}`,
      closeness: Math.max(closeness(typed, handleId), byDetails),
    };
  });
  return best(matches, 4);
}

/** The best few domains, customers and handles for whatever was typed or pasted. It reads only the cache. */
export async function searchPortfolio({ db }: Platform, q: string): Promise<Matches> {
  const typed = tidyLine(q.replace(/\p{Cc}/gu, " "));
  if (searchTerm(typed) === "") return { domains: [], customers: [], handles: [] };
  const [domains, customers, handles] = await Promise.all([
    findDomains(db, typed),
    findCustomers(db, typed),
    findHandles(db, typed),
  ]);
  return { ...domains, customers, handles };
}
