import type { Change } from "@/lib/platform/change";
import type { Domain, DomainStatus, Handle } from "@/lib/platform/database";
import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import {
  changesBetween,
  describeContact,
  describeDomain,
  describeNameServers,
  type DomainDetails,
  type DomainWords,
} from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { BANS_FIELD, describeBans } from "@/lib/portfolio/domains/registry-bans";
import { withoutOrganisations } from "@/lib/portfolio/domains/unseen-organisations";
import {
  contactRoles,
  type DomainContacts,
  type DomainRecord,
  type Grace,
  type HandleRecord,
  type NameServer,
} from "@/lib/registry/model";
import { describeAtExpiry } from "@/lib/registry/names/terms";
import { storedContact } from "@/lib/registry/stored";

export const NEXT_STEP = "Registry’s next step";

export const statusWords: Record<DomainStatus, string> = {
  active: "Active",
  cancelled: "Cancelled",
  transferredOut: "Transferred away",
  released: "Released",
};

const dateFields = { registeredAt: "Registered", expiresAt: "Expiry", cancelledAt: "Cancelled", lockedAt: "Locked" };

/** The other graces begin with a charge and run out by themselves, so a change in them is no news. */
const stageWords: Partial<Record<Grace["kind"], string>> = {
  redemption: "Can be restored",
  pendingRestore: "Being restored",
  pendingRelease: "Past restoring",
};

function stageOf(graces: Grace[] | null | undefined): string | undefined {
  return graces?.map(({ kind }) => stageWords[kind]).find(Boolean);
}

function waitingWords(waiting: boolean | undefined): string {
  return waiting ? "Waiting for our answer" : "None";
}

/** A write's reply does not say which contacts are defaults, so only their details can be compared. */
function wordsOf(details: DomainDetails): DomainWords {
  const contacts: DomainContacts = Object.fromEntries(
    Object.entries(details.contacts).map(([role, contact]) => [role, { ...contact, isDefault: false }]),
  );
  return describeDomain({ ...details, contacts });
}

function change(field: string, before: string | null | undefined, after: string | null | undefined): Change[] {
  return (before ?? null) === (after ?? null) ? [] : [{ field, before: before ?? null, after: after ?? null }];
}

function dateChange(field: string, before: Date | null, after: Date | undefined): Change[] {
  if (before?.getTime() === after?.getTime()) return [];
  const spellings = [spellDate, spellDateAndTime, (date: Date) => date.toISOString()];
  return spellings.flatMap((spell) => change(field, before && spell(before), after && spell(after))).slice(0, 1);
}

function termWords(months: number | null | undefined): string | undefined {
  return months === null || months === undefined ? undefined : describeAtExpiry(months);
}

/** The first list to be read is no news. */
function hostsChange(before: NameServer[] | null, after: NameServer[] | undefined): Change[] {
  return before && after ? change("Hosts", describeNameServers(before), describeNameServers(after)) : [];
}

export function statusChange(before: DomainStatus, after: DomainStatus): Change[] {
  return change("Status", statusWords[before], statusWords[after]);
}

function isUntouched({ changedAt }: Domain | Handle, { changed }: DomainRecord | HandleRecord): boolean {
  return changedAt?.getTime() === changed?.at.getTime();
}

/**
 * An earlier release cached no organisation, so one that only now appears is news only if the registry has stamped a
 * change. For a contact that is a handle, the stamp is the handle's, and so is the news.
 */
function comparable(cached: Domain, record: DomainRecord): DomainContacts {
  const filledIn = contactRoles.filter((role) => {
    const [held, found] = [typedDomain(cached).contacts[role], record.contacts[role]];
    if (!held || held.organisation || !found?.organisation) return false;
    return found.handleId ? found.handleId === held.handleId : isUntouched(cached, record);
  });
  return withoutOrganisations(record.contacts, filledIn);
}

/** Each of the registry's fields on which the cache (before) and the registry (after) differ. */
export function compareDomain(cached: Domain, record: DomainRecord): Change[] {
  return [
    ...statusChange(cached.status, record.status),
    ...(Object.keys(dateFields) as (keyof typeof dateFields)[]).flatMap((field) =>
      dateChange(dateFields[field], cached[field], record[field]),
    ),
    ...change(BANS_FIELD, describeBans(cached), describeBans(record)),
    ...change("Registry’s reason", cached.banReasons.join("; ") || null, record.banReasons?.join("; ") || null),
    ...change(NEXT_STEP, termWords(cached.registryTermMonths), termWords(record.renewalTermMonths)),
    ...change("Reference", cached.registrantRef, record.registrantRef),
    ...change("Redemption", stageOf(typedDomain(cached).graces), stageOf(record.graces)),
    ...change("Transfer request", waitingWords(cached.transferWaiting), waitingWords(record.transferWaiting)),
    ...changesBetween(wordsOf(typedDomain(cached)), wordsOf({ ...record, contacts: comparable(cached, record) })),
    ...hostsChange(typedDomain(cached).hosts, record.hosts),
  ];
}

export function compareHandle(cached: Handle, record: HandleRecord): Change[] {
  const held = storedContact.parse(cached.contact);
  const isFilledIn = !held.organisation && isUntouched(cached, record);
  const contact = isFilledIn ? { ...record.contact, organisation: undefined } : record.contact;
  return change("Details", describeContact("registrant", held), describeContact("registrant", contact));
}
