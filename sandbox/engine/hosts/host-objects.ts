import { isIP } from "node:net";
import { canonicalIpv6, checkHostName } from "@/sandbox/engine/domains/check-delegation";
import { storedName } from "@/sandbox/engine/domains/names";
import { loadDomains } from "@/sandbox/engine/domains/store";
import type { Actor } from "@/sandbox/engine/model";
import { changeList, changeStatuses, type ListChange, requireNoStatus } from "@/sandbox/engine/objects/lists";
import { addObject, loadObject, removeObject, requireOwnObject, saveObject } from "@/sandbox/engine/objects/store";
import { rulesOf } from "@/sandbox/engine/policies/rules";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { type Host, isHostLinked, loadDomainsOn, purgeDate, relinkDomains } from "./links";

interface HostChange {
  name?: string;
  addresses?: ListChange<string>;
  statuses?: ListChange<string>;
}

const hostStatuses = ["clientDeleteProhibited", "clientUpdateProhibited"];

export async function createHost(tx: Scope, actor: Actor, given: string, addresses: readonly string[]): Promise<Host> {
  const name = await freeName(tx, given);
  const parent = await findParent(tx, actor, name);
  const details = { addresses: checkAddresses(tx, name, parent, changeList([], { add: addresses.map(readAddress) })) };
  const purgeAt = parent ? null : purgeDate(tx);
  return addObject(tx, actor.registrar.id, { kind: "host", name, details, parent, purgeAt });
}

export async function updateHost(tx: Scope, actor: Actor, given: string, change: HostChange): Promise<void> {
  const before = await requireOwnObject(tx, actor.registrar.id, "host", checkHostName(given));
  const statuses = changeStatuses(before, hostStatuses, change.statuses);
  let host = { ...before, statuses };
  if (change.name !== undefined) {
    const name = await freeName(tx, change.name);
    const users = await loadDomainsOn(tx, before.name);
    // Otherwise whoever first named an outside host could redirect other registrars' domains.
    if (!before.parent && users.some(({ registrarId }) => registrarId !== before.registrarId)) {
      throw new Refusal("object-in-use", { value: before.name });
    }
    const parent = await findParent(tx, actor, name);
    host = { ...host, name, parent, purgeAt: parent ? null : purgeDate(tx) };
    await relinkDomains(tx, before.name, name);
  }
  const addresses = changeList(before.details.addresses, {
    add: change.addresses?.add?.map(readAddress),
    remove: change.addresses?.remove?.map(readAddress),
  });
  await saveObject(tx, actor, {
    ...host,
    details: { addresses: checkAddresses(tx, host.name, host.parent, addresses) },
  });
}

export async function deleteHost(tx: Scope, actor: Actor, given: string): Promise<void> {
  const host = await requireOwnObject(tx, actor.registrar.id, "host", checkHostName(given));
  requireNoStatus(host, "clientDeleteProhibited");
  if (await isHostLinked(tx, host)) throw new Refusal("object-in-use", { value: host.name });
  await removeObject(tx, host);
}

async function freeName(tx: Scope, given: string): Promise<string> {
  const name = checkHostName(given);
  if (await loadObject(tx, "host", name)) throw new Refusal("host-taken", { value: name });
  return name;
}

/** The domain that a host lies under, which must be the registrar's own. Null for a host outside every zone. */
async function findParent(tx: Scope, { registrar }: Actor, hostName: string): Promise<string | null> {
  const zone = tx.zones.find(({ name }) => hostName.endsWith(`.${name}`));
  if (!zone) return null;
  const labels = storedName(tx, hostName).split(".");
  const [parent] = await loadDomains(tx, "name = ANY ($1)", [labels.map((_, from) => labels.slice(from).join("."))]);
  if (!parent) {
    if (zone.objects?.hostsNeedParent) throw new Refusal("no-parent-domain", { value: hostName });
    return null;
  }
  if (parent.registrarId !== registrar.id) throw new Refusal("not-the-sponsor", { value: parent.name });
  if (parent.cancelledAt) throw new Refusal("status-prohibits", { value: "pendingDelete" });
  return parent.name;
}

function readAddress(text: string): string {
  if (!isIP(text) || text.includes("%")) throw invalidField(text, "address");
  return canonicalIpv6(text);
}

function checkAddresses(tx: Scope, name: string, parent: string | null, addresses: string[]): string[] {
  if (!parent) {
    if (addresses.length > 0) throw new Refusal("glue-not-allowed", { value: name });
    return addresses;
  }
  const { min, max } = rulesOf(tx, parent).hostAddresses;
  if (addresses.length < min) throw new Refusal("too-few-addresses", { value: min });
  if (addresses.length > max) throw new Refusal("too-many-addresses", { value: max });
  return addresses;
}
