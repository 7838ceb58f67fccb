// A rule that Rehita has only inferred refuses nothing. It warns, and the registry decides.
import type { DsRecord, NameServer } from "@/lib/registry/model";
import type { OverrideKey } from "@/lib/registry/overridable";
import type { Write } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

export function isInferred({ inferred = [] }: ZonePolicy, rule: OverrideKey): boolean {
  return inferred.includes(rule);
}

function doubt(what: string): string {
  return `${what} Rehita has only inferred that rule, so the registry decides.`;
}

function warn(policy: ZonePolicy, checks: [rule: OverrideKey, broken: boolean, what: string][]): string[] {
  return checks.flatMap(([rule, broken, what]) => (broken && isInferred(policy, rule) ? doubt(what) : []));
}

export function dsWarnings(records: Pick<DsRecord, "algorithm" | "digestType">[], policy: ZonePolicy): string[] {
  const { max, algorithms, digestTypes } = policy.ds;
  const unlisted = (part: "algorithm" | "digestType", listed: number[]): string =>
    [...new Set(records.map((each) => each[part]))].filter((each) => !listed.includes(each)).join(" or ");
  const [algorithm, digestType] = [unlisted("algorithm", algorithms), unlisted("digestType", digestTypes)];
  return warn(policy, [
    ["ds.algorithms", algorithm !== "", `The registry may not take algorithm ${algorithm}.`],
    ["ds.digestTypes", digestType !== "", `The registry may not take digest type ${digestType}.`],
    ["ds.max", records.length > max, `The registry may take no more than ${max} DS records.`],
  ]);
}

/** Blank addresses are passed over, so a form may give its rows as they stand. */
export function addressCountWarnings(addresses: string[], policy: ZonePolicy): string[] {
  const most = policy.nameServers.addressesPerFamily;
  const count = (v6: boolean): number => addresses.filter((each) => each.trim() && each.includes(":") === v6).length;
  const what = `The registry may keep no more than ${most} addresses of each kind for a name server.`;
  return warn(policy, [["nameServers.addressesPerFamily", count(false) > most || count(true) > most, what]]);
}

export function serverCountWarnings(count: number, policy: ZonePolicy): string[] {
  const { min, max } = policy.nameServers;
  return warn(policy, [
    ["nameServers.min", count > 0 && count < min, `The registry may want at least ${min} name servers.`],
    ["nameServers.max", count > max, `The registry may take no more than ${max} name servers.`],
  ]);
}

export function nameServerWarnings(servers: NameServer[], policy: ZonePolicy): string[] {
  const ofGlue = servers.flatMap(({ addresses }) => addressCountWarnings(addresses, policy));
  return [...serverCountWarnings(servers.length, policy), ...new Set(ofGlue)];
}

export function writeWarnings(write: Write, policy: ZonePolicy): string[] {
  if ("addresses" in write) return addressCountWarnings(write.addresses, policy);
  if (write.type !== "createDomain" && write.type !== "updateDomain") return [];
  const { nameServers = [], dsRecords = [] } = write.type === "createDomain" ? write : write.changes;
  return [...nameServerWarnings(nameServers, policy), ...dsWarnings(dsRecords, policy)];
}
