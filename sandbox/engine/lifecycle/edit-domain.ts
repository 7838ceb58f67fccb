import { requireSuitsZone } from "@/sandbox/engine/contacts/contact-objects";
import { checkDsRecords, checkHostName } from "@/sandbox/engine/domains/check-delegation";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { withCode, withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import { noteUnlinked } from "@/sandbox/engine/hosts/links";
import type { Actor, Domain, DsRecord } from "@/sandbox/engine/model";
import { changeList, changeStatuses, type ListChange } from "@/sandbox/engine/objects/lists";
import { requireObject, requireOwnObject } from "@/sandbox/engine/objects/store";
import { type ObjectRole, objectRoles } from "@/sandbox/engine/policies/object-rules";
import { matches, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { requireAtRest, requireNoBan, requireOwnDomain } from "./standing";

export interface ContactLink {
  role: Exclude<ObjectRole, "registrant">;
  id: string;
}

/** What is absent stays as it is. */
export interface DomainEdit {
  registrant?: string;
  contacts?: ListChange<ContactLink>;
  hosts?: ListChange<string>;
  dsRecords?: ListChange<DsRecord> & { removeAll?: boolean };
  statuses?: ListChange<string>;
  /** Null leaves the domain with no code that anyone knows. */
  code?: string | null;
  privacy?: boolean;
}

const MAX_CODE_LENGTH = 255;
const linkedRoles = ["admin", "technical", "billing"] as const;

export async function editDomain(tx: Scope, actor: Actor, name: string, edit: DomainEdit): Promise<void> {
  const before = await requireOwnDomain(tx, actor, name);
  requireAtRest(before);
  requireNoBan(before, "serverUpdateProhibited");
  const domain = await applyEdit(tx, nextVersion(tx, before, actor.audit), edit);
  await saveDomains(tx, [{ domain }]);
  await noteUnlinked(tx, edit.hosts?.remove?.map(checkHostName) ?? []);
}

/** The whole result is checked, so a domain that has lost a host must be put right at its next change. */
export async function applyEdit(tx: Scope, before: Domain, edit: DomainEdit): Promise<Domain> {
  const rules = rulesOf(tx, before.name);
  const statuses = changeStatuses(before, rules.clientStatuses, edit.statuses);
  if (edit.privacy && !rules.offersPrivacy) throw new Refusal("privacy-not-offered");
  const domain = {
    ...before,
    ...(await linkContacts(tx, before, edit)),
    ...(await delegate(tx, before, edit)),
    statuses,
    delegate: !statuses.includes("clientHold"),
    privacy: edit.privacy ?? before.privacy,
  };
  if (edit.code === undefined) return domain;
  if (edit.code === null) return withNewCode(tx, domain).domain;
  if (edit.code.length > MAX_CODE_LENGTH || !matches(rules.codePattern, edit.code))
    throw new Refusal("code-not-allowed");
  return withCode(tx, domain, edit.code);
}

async function linkContacts(tx: Scope, before: Domain, edit: DomainEdit): Promise<Pick<Domain, ObjectRole>> {
  const rules = rulesOf(tx, before.name);
  const held = linkedRoles.flatMap((role) => (before[role]?.handleId ? { role, id: before[role].handleId } : []));
  const links: { role: ObjectRole; id: string }[] = changeList(held, edit.contacts, ({ role, id }) => `${role} ${id}`);
  const registrant = edit.registrant ?? before.registrant.handleId;
  if (registrant) links.push({ role: "registrant", id: registrant });

  const contacts: Pick<Domain, ObjectRole> = { registrant: {}, admin: null, technical: null, billing: null };
  for (const role of objectRoles) {
    const [link, second] = links.filter((candidate) => candidate.role === role);
    const required = rules.requiredRoles.includes(role);
    if (!link) {
      if (required) throw new Refusal("missing-contact", { value: role });
      continue;
    }
    if (second || !(required || rules.optionalRoles.includes(role))) {
      throw new Refusal("too-many-contacts", { value: role });
    }
    if (link.id !== before[role]?.handleId) {
      requireSuitsZone(rules, await requireOwnObject(tx, before.registrarId, "contact", link.id));
    }
    contacts[role] = { handleId: link.id };
  }
  return contacts;
}

async function delegate(
  tx: Scope,
  before: Domain,
  edit: DomainEdit,
): Promise<Pick<Domain, "nameServers" | "dsRecords">> {
  const zone = zoneOf(tx, before.name);
  const { minNameServers, mayBeUndelegated } = rulesOf(tx, before.name);
  const add = edit.hosts?.add?.map(checkHostName) ?? [];
  const held = before.nameServers.map(({ host }) => host);
  const hosts = changeList(held, { add, remove: edit.hosts?.remove?.map(checkHostName) });
  if (hosts.length > zone.maxNameServers) throw new Refusal("too-many-name-servers", { value: zone.maxNameServers });
  for (const host of add) await requireObject(tx, "host", host);
  if (hosts.length < minNameServers && (hosts.length > 0 || !mayBeUndelegated)) {
    throw new Refusal("too-few-name-servers", { value: minNameServers });
  }

  const kept = edit.dsRecords?.removeAll ? [] : before.dsRecords;
  const dsRecords = edit.dsRecords ? checkDsRecords(zone, changeList(kept, edit.dsRecords, spellDs)) : kept;
  if (dsRecords.length > 0 && hosts.length === 0) throw new Refusal("ds-without-name-servers");
  return { nameServers: hosts.map((host) => ({ host })), dsRecords };
}

const spellDs = (ds: DsRecord): string => `${ds.keyTag} ${ds.algorithm} ${ds.digestType} ${ds.digest.toUpperCase()}`;
