import {
  type DomainInfo,
  hasStatus,
  lockStatuses,
  readDsRecords,
  readName,
} from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import { clientLocks, type DsRecord, type NameServer, notOurs } from "@/lib/registry/model";
import * as epp from "@/lib/registry/protocols/epp";
import type { DomainChanges } from "@/lib/registry/writes";
import type { Attempt, Procedure } from "./attempt";
import { wantedContacts } from "./contacts";
import { makeHosts, setGlue, toHosts, without } from "./hosts";
import { Pending, showsPending, stepOf } from "./pending";
import { undoSteps, UPDATE_LOCK } from "./undo";

type Update = epp.CommandDraft<"domain:update">;
type Links = NonNullable<Update["add"]>;

/** Undefined when it would be an empty element, which registries refuse. */
function unlessEmpty(links: Links): Links | undefined {
  return Object.values(links).some((list) => list.length > 0) ? links : undefined;
}

function statusesWanted({ clientLocks: locks, delegated }: DomainChanges): [epp.DomainStatus, boolean][] {
  const wanted = clientLocks.flatMap((lock): [epp.DomainStatus, boolean][] =>
    locks ? [[lockStatuses[lock], locks.includes(lock)]] : [],
  );
  return delegated === undefined ? wanted : [...wanted, ["clientHold", !delegated]];
}

function changeDs(present: DsRecord[], wanted: DsRecord[] = present): NonNullable<Update["extensions"]>["dnssec"] {
  const alike = wanted.map(({ keyTag, algorithm, digestType, digest }) => ({ keyTag, algorithm, digestType, digest }));
  const [add, remove] = [without(alike, present), without(present, alike)];
  if (add.length + remove.length === 0) return undefined;
  return {
    add: add.length > 0 ? { dsRecords: add } : undefined,
    remove: remove.length > 0 ? { dsRecords: remove } : undefined,
  };
}

const comparable = (servers: NameServer[]): NameServer[] =>
  servers.map(({ host, addresses }) => ({ host, addresses: addresses.toSorted() }));

/** The one command that takes a domain from how it is to how it should be. Undefined if it is so already. */
async function commandFor(
  { link, objects }: Attempt,
  info: DomainInfo,
  changes: DomainChanges,
): Promise<Update | undefined> {
  const name = readName(info.name);
  const { hosts: hasHostObjects } = await link.supports();
  // A host object's addresses are its own, and no part of the domain.
  const asLinked = (servers: NameServer[]): NameServer[] =>
    hasHostObjects ? servers.map(({ host }) => ({ host, addresses: [] })) : comparable(servers);
  const servers = asLinked(changes.nameServers ? await objects.nameServers(info) : []);
  const wantedServers = asLinked(changes.nameServers ?? []);
  const contacts = info.contacts.map(({ role, id }) => ({ role, id }));
  const wanted = wantedContacts(changes.contacts ?? {}, link.policyOf(name), info);
  const statuses = (isAdded: boolean): Links["statuses"] =>
    statusesWanted(changes)
      .filter(([status, isWanted]) => isWanted === isAdded && hasStatus(info, status) !== isWanted)
      .map(([status]) => ({ status }));

  const { privacy } = changes;
  const isPrivate = epp.privacyOf(info.extensions.fury?.properties) ?? false;
  const parts = {
    add: unlessEmpty({
      ...toHosts(without(wantedServers, servers), hasHostObjects),
      contacts: without(wanted.contacts, contacts),
      statuses: statuses(true),
    }),
    remove: unlessEmpty({
      ...toHosts(without(servers, wantedServers), hasHostObjects),
      contacts: without(contacts, wanted.contacts),
      statuses: statuses(false),
    }),
    change: wanted.registrant === info.registrant ? undefined : { registrant: wanted.registrant },
  };
  const extensions = {
    dnssec: changeDs(readDsRecords(info), changes.dsRecords),
    fury: privacy === undefined || privacy === isPrivate ? undefined : epp.privacyChange(privacy),
  };
  const isNeeded = [...Object.values(parts), ...Object.values(extensions)].some(Boolean);
  return isNeeded ? { type: "domain:update", name, ...parts, extensions } : undefined;
}

export async function isAsAsked(attempt: Attempt, info: DomainInfo, changes: DomainChanges): Promise<boolean> {
  if (await commandFor(attempt, info, changes)) return false;
  if (!changes.nameServers) return true;
  return without(comparable(changes.nameServers), comparable(await attempt.objects.nameServers(info))).length === 0;
}

/** The domain itself changes last, in one command. After a refusal, `undoSteps` puts back what came before it. */
export async function applyChanges(attempt: Attempt, info: DomainInfo, changes: DomainChanges): Promise<void> {
  const name = readName(info.name);
  const isLocked = hasStatus(info, lockStatuses.update);
  // The lock does not cover host objects, but glue must not change in an edit that is about to be refused.
  if (isLocked && !changes.clientLocks) {
    const message = "This domain is locked against changes.";
    throw new Refusal({ id: "UPDATE_LOCKED", message, advice: "Lift its lock, then make the change again." });
  }
  await makeHosts(attempt, name, changes.nameServers ?? []);
  // The only update that a locked domain takes is the one that unlocks it.
  if (isLocked) {
    await attempt.note({ unlocked: true });
    await attempt.tell({ type: "domain:update", name, remove: UPDATE_LOCK });
  }
  await setGlue(attempt, name, changes.nameServers ?? []);
  const unlocked = { ...info, statuses: info.statuses.filter(({ status }) => status !== lockStatuses.update) };
  const command = await commandFor(attempt, unlocked, changes);
  if (command) await attempt.tell(command);
}

export const updateDomain: Procedure<"updateDomain"> = {
  async make(attempt, { name, changes }) {
    const info = await attempt.requireOurs(name);
    if (await isAsAsked(attempt, info, changes)) return attempt.resultOf(info);
    await applyChanges(attempt, info, changes);
    return attempt.readBack(name);
  },

  async find(attempt, { name, changes }, witness) {
    const info = await attempt.objects.ourDomain(name, witness);
    if (!info) return { state: "refused", fault: notOurs };
    // The reply that was lost may have said "pending", and some registries show a change before they approve it.
    if (showsPending(info, "Update")) throw new Pending();
    if (await isAsAsked(attempt, info, changes)) return attempt.found(info);
    const hasSteps = Boolean(changes.clientLocks ?? changes.nameServers?.some(({ addresses }) => addresses.length > 0));
    return { state: "noRecord", begun: hasSteps };
  },

  undo: (attempt, { name }) => undoSteps(attempt, name),
};

export const issueTransferCode: Procedure<"issueTransferCode"> = {
  async make(attempt, { name }) {
    const result = await attempt.resultOf(await attempt.requireOurs(name));
    const issuedCode = attempt.code(name);
    const command = { type: "domain:update", name, change: { authCode: issuedCode } } as const;
    // No object shows a code, so only the registry's message can say that one which was pending is now set.
    const { accepted, decision } = attempt.progress;
    if (!decision?.approved || accepted?.step !== stepOf(command).step) {
      attempt.requireUnsent(command, false);
      await attempt.tell(command);
    }
    return { ...(await attempt.readBack(name).catch(() => result)), issuedCode };
  },

  // The registry never gives a code back, but setting the same one twice does no harm.
  find: () => Promise.resolve({ state: "noRecord" }),
};
