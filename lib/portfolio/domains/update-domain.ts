import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { spellList } from "@/lib/platform/spell-count";
import { contactEdits } from "@/lib/portfolio/handles/assign-contacts";
import { forgetMissingHandles } from "@/lib/portfolio/handles/cache-handles";
import { hostsOnTheirWay } from "@/lib/portfolio/hosts/hosts-on-their-way";
import { sparesKept, whySpareChanged, withSpareGlue } from "@/lib/portfolio/hosts/spare-hosts";
import { type ClientLock, clientLocks, contactRoles } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { announce, operationUnconfirmed } from "@/lib/registry/operations/events";
import { domainNameOf, type Draft, type OperationKind, type Step, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { storedContacts, storedNameServers } from "@/lib/registry/stored";
import type { DomainChanges } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { cacheReply } from "./cache-domains";
import { requireLockable } from "./cancelling-and-locks";
import { changeContacts } from "./change-contacts";
import { banOn, whyBanned } from "./client-locks";
import {
  changesBetween,
  describeContact,
  describeDelegation,
  describeDomain,
  describeDsRecords,
  describeLocks,
  describeNameServers,
  describePrivacy,
  type DomainWords,
  type EditableField,
  editableField,
  editableFields,
  fieldsOf,
  storedWords,
} from "./describe-domain";
import { dsRecordsInput, readDsRecords } from "./ds-records";
import { type CachedDomain, typedDomain } from "./get-domain";
import { nameServersInput, readNameServers } from "./name-servers";
import { cacheFound, explainConflict, noLongerOurs } from "./precheck-domain";
import { afterReadBack } from "./read-back";
import { type Bannable, isBanned } from "./registry-bans";
import { requireChangeable, requirePrivacyOption } from "./require-domain";
import { announceFollowers, followersChanges, followersOf, keepChoices, withStandIns } from "./stand-ins";
import { organisationUnseen, unseenOrganisations, withoutOrganisations } from "./unseen-organisations";

/** Whatever is left out stays as it is. */
export const updateInput = z.object({
  key: operationKey,
  name: typedName,
  contacts: contactEdits.optional(),
  /** The domain's own, or else for every contact that it names but a handle that is picked, which keeps its setting. */
  privacy: z.boolean().optional(),
  nameServers: nameServersInput.optional(),
  dsRecords: dsRecordsInput.optional(),
  delegated: z.boolean().optional(),
  /** All that are to be on. */
  clientLocks: z.array(z.enum(clientLocks)).max(clientLocks.length).optional(),
  /** `describeDomain` of what the person was shown. A part that has changed since is not overwritten. */
  seen: z.partialRecord(editableField, z.string().max(20_000)).optional(),
});

type UpdateInput = z.output<typeof updateInput>;

const storedUpdate = z.object({
  /** Each part that is sent, as it stood when the edit was asked for. */
  before: storedWords,
  /** The parts that must still be so when it is sent. */
  guarded: z.array(editableField),
  /** The parts whose outcome is known beforehand. */
  wanted: storedWords,
  /** The roles that go with the registrant, which must still stand in for nobody when it is sent. */
  followers: z.array(z.enum(contactRoles)).optional(),
  /** What the person was told of them. */
  announced: z.string().optional(),
  /** The roles that keep an organisation which the cache did not have. */
  carried: z.array(z.enum(contactRoles)).optional(),
  /** Hosts that it starts to use, which must still have these addresses when it is sent. */
  spares: storedNameServers.optional(),
});
export type Update = z.output<typeof storedUpdate>;

function pick(words: Partial<DomainWords>, fields: EditableField[]): Partial<DomainWords> {
  return Object.fromEntries(fields.map((field) => [field, words[field]]));
}

function listFields(fields: EditableField[]): string {
  const labels = fields.map((field) =>
    editableFields[field].replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()),
  );
  return spellList(labels);
}

function summarise(verb: string, fields: EditableField[], unicodeName: string, announced?: string): string {
  return [`${verb} the ${listFields(fields)} of ${unicodeName}`, announced?.replace(/\.$/, "")]
    .filter(Boolean)
    .join(". ");
}

/** Our edit lock stops neither a change of locks alone, nor an edit that lifts it. The registry's ban stops both. */
function lockAgainst(domain: Bannable, { clientLocks: locks, ...others }: DomainChanges): ClientLock | undefined {
  if (isBanned(domain, "update")) return "update";
  const editing = Object.values(others).some((change) => change !== undefined);
  return locks && !(editing && locks.includes("update")) ? undefined : "update";
}

export const domainUpdate: OperationKind<Update> = {
  name: "domain.update",
  input: storedUpdate,
  async precheck(check) {
    const { platform, input, found } = check;
    if (!found) return noLongerOurs;
    await cacheFound(check);
    const write = writeOf(check.operation);
    const ban = write.type === "updateDomain" && banOn(found, lockAgainst(found, write.changes));
    if (ban) return ban;
    const row = await platform.db.domain.findUnique({ where: { name: found.name }, select: { contacts: true } });
    const contacts = keepChoices(found.contacts, storedContacts.optional().parse(row?.contacts));
    const unseen = unseenOrganisations(contacts, input.before);
    const lost = unseen.find((role) => !input.carried?.includes(role));
    if (lost) return organisationUnseen(contacts, lost);
    const now = describeDomain({ ...found, contacts: withoutOrganisations(contacts, unseen) });
    const contested = input.guarded.filter((field) => now[field] !== input.wanted[field]);
    const named = (input.followers ?? []).filter((role) => !contacts[role]?.isDefault);
    const standIns = Object.fromEntries(named.map((role) => [role, describeContact("admin", undefined)]));
    const conflicts = changesBetween({ ...pick(input.before, contested), ...standIns }, now);
    if (conflicts.length === 0) return whySpareChanged(found, input.spares);
    return {
      id: "CHANGED_MEANWHILE",
      message: await explainConflict(platform.db, found, conflicts),
      advice: "Your edit was not sent. Send it again if it should replace that.",
    };
  },
  async record(recording) {
    const { tx, operation, input, result } = recording;
    const row = await tx.domain.findUniqueOrThrow({ where: { name: domainNameOf(operation) } });
    const cached = describeDomain(typedDomain(row));
    const replied = typedDomain(await cacheReply(recording));
    const after = result.domain ? describeDomain(replied) : input.wanted;
    const fields = fieldsOf(input.before);
    // The precheck has just refreshed the row, unless a sync has seen this very write since.
    const before = {
      ...input.before,
      ...pick(
        cached,
        fields.filter((field) => cached[field] !== after[field]),
      ),
    };
    const changes = changesBetween(before, after);
    const ofRegistrant = changes.find(({ field }) => field === editableFields.registrant);
    await auditWrite(recording, summarise("Changed", fields, row.unicodeName, input.announced), {
      changes: [...changes, ...followersChanges(input.followers ?? [], ofRegistrant)],
    });
    // A DS record that outlives its key takes the domain off the air, so the registry's word is not enough.
    if (input.wanted.dsRecords || !result.domain || changesBetween(input.wanted, after).length > 0) {
      await announce(recording, operationUnconfirmed, operation);
    }
  },
  refused: forgetMissingHandles,
};

function changeSettings(
  domain: CachedDomain,
  policy: ZonePolicy,
  { seen = {}, ...input }: Omit<UpdateInput, "key">,
): { changes: DomainChanges; wanted: Partial<DomainWords> } {
  const nameServers =
    input.nameServers && readNameServers(withSpareGlue(input.nameServers, domain), domain.name, policy);
  const hasNameServers = (nameServers ?? domain.nameServers).length > 0;
  const dsRecords = input.dsRecords && readDsRecords(input.dsRecords, hasNameServers, policy);
  if (nameServers && !hasNameServers && (dsRecords ?? domain.dsRecords).length > 0) {
    throw new Problem(`${domain.unicodeName} has DS records, which need name servers. Remove the DS records first.`);
  }
  const { delegated } = input;
  const privacy = policy.privacy === "domain" ? input.privacy : undefined;
  const locks = input.clientLocks && clientLocks.filter((lock) => input.clientLocks?.includes(lock));
  if (locks?.some((lock) => !policy.clientLocks.includes(lock) && !domain.clientLocks.includes(lock))) {
    throw new Problem(`The .${policy.zone} registry has no such lock.`, { field: "clientLocks" });
  }
  const asked: Partial<DomainWords> = {
    nameServers: nameServers && describeNameServers(nameServers),
    dsRecords: dsRecords && describeDsRecords(dsRecords),
    delegated: delegated === undefined ? undefined : describeDelegation(delegated),
    privacy: privacy === undefined || privacy === domain.privacy ? undefined : describePrivacy(privacy),
    clientLocks: locks && describeLocks(locks),
  };
  const wanted = pick(
    asked,
    fieldsOf(asked).filter((field) => asked[field] !== seen[field]),
  );
  const changes = {
    nameServers: wanted.nameServers ? nameServers : undefined,
    dsRecords: wanted.dsRecords ? dsRecords : undefined,
    delegated: wanted.delegated ? delegated : undefined,
    privacy: wanted.privacy ? privacy : undefined,
    clientLocks: wanted.clientLocks ? locks : undefined,
  };
  return { changes, wanted };
}

export async function planUpdate(draft: Draft, input: Omit<UpdateInput, "key">, note?: string): Promise<Step<Update>> {
  const { domain: row, policy } = await requireChangeable(draft.tx, input.name);
  const domain = typedDomain(row);
  const { name, unicodeName, connectionId } = domain;
  const { seen = {}, contacts: choices = {}, privacy } = input;
  if (privacy) requirePrivacyOption(policy, "privacy");
  const { changes, wanted } = changeSettings(domain, policy, input);
  const ofContacts = policy.privacy === "contact" ? privacy : undefined;
  const { contacts, after, carried } = await changeContacts(draft, domain, policy, choices, ofContacts);
  const roles = contactRoles.filter((role) => contacts[role]);
  const fields = [...roles, ...fieldsOf(wanted)];
  if (fields.length === 0) {
    throw new Problem(`Nothing would change: ${unicodeName} is already like this.`, { code: "nothing-to-change" });
  }
  const followers = contacts.registrant ? followersOf(domain.contacts, policy, contacts) : [];
  const announced = contacts.registrant && announceFollowers(followers, policy);
  if (roles.length > 0) changes.contacts = withStandIns(contacts, followers, policy);
  const ban = whyBanned(domain, lockAgainst(domain, changes), unicodeName);
  if (ban) throw new Problem(ban);
  requireLockable(domain, policy, changes.clientLocks);

  // A contact whose privacy alone changes is copied from the cache, which must then be true.
  const copied: EditableField[] = roles.filter((role) => !choices[role]);
  const guarded = fields.filter((field) => seen[field] !== undefined || copied.includes(field));
  const cached = describeDomain(domain);
  const unseen = followers.find((role) => !choices[role] && (seen[role] ?? cached[role]) !== cached[role]);
  if (unseen) {
    throw new Problem(`The ${unseen} contact now follows the registrant, so it would change too. Reload the page.`);
  }
  const before = Object.fromEntries(fields.map((field) => [field, seen[field] ?? cached[field]]));
  return {
    kind: domainUpdate,
    connectionId,
    summary: summarise("Change", fields, unicodeName, announced),
    input: { before, guarded, wanted, followers, announced, carried, spares: sparesKept(domain, changes.nameServers) },
    write: { type: "updateDomain", name, changes, note },
    after: [...after, ...(await hostsOnTheirWay(draft.tx, connectionId, changes.nameServers))],
  };
}

export async function updateDomain(portal: Portal, actor: Actor, input: UpdateInput): Promise<OperationView> {
  const submission = { actor, key: input.key, request: { update: input } };
  return afterReadBack(portal, await submit(portal, submission, (draft) => planUpdate(draft, input)));
}
