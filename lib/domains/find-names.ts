import type { Portal } from "@/lib/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones, zoneOfName } from "@/lib/registry/zones";
import { type Availability, checkNames } from "./check-names";
import { checkLabel, hostIn, type NameFault, readNewName } from "./domain-name";

export interface NameSearch {
  /** Why what was typed is not itself a name. The results, if any, are then for the suggestion. */
  fault?: NameFault;
  /** The name that was asked for comes first, then its label under every other open ending. */
  results: Availability[];
}

function readSearch(typed: string, first: ZonePolicy, all: ZonePolicy[]): { wanted?: string; fault?: NameFault } {
  const host = hostIn(typed);
  if (/[.,]/.test(host) || typed.length > 2_000) {
    const read = readNewName(typed, all);
    return "reason" in read ? { fault: read, wanted: read.suggestion } : { wanted: read.unicodeName };
  }
  const fault = checkLabel(host, first);
  return { fault, wanted: fault ? fault.suggestion : host };
}

/** Looks for a label, or a whole name, under every open ending, in one request to each registry. */
export async function findNames(portal: Portal, typed: string): Promise<NameSearch> {
  const zones = await servedZones(portal.db);
  const policies = zones.map(({ policy }) => policy);
  const [first] = policies;
  if (!first) return { fault: { reason: "No registry is connected yet." }, results: [] };
  if (hostIn(typed) === "") return { results: [] };

  const { wanted, fault } = readSearch(typed, first, policies);
  if (wanted === undefined) return { fault, results: [] };
  const [label] = wanted.split(".");
  const names = policies.flatMap(({ names }) => names.openEndings.map((ending) => `${label}.${ending}`));
  const asked = [...new Set(wanted === label ? names : [wanted, ...names])];
  try {
    return { fault, results: await checkNames(portal, asked) };
  } catch (error) {
    // Another registry being down must not stop a search of the one that was meant.
    const meant = zoneOfName(zones, wanted) ?? zones[0];
    const its = asked.filter((name) => zoneOfName(zones, name)?.connectionId === meant?.connectionId);
    if (!isRegistryUnavailable(error) || its.length === asked.length) throw error;
    const results = await checkNames(portal, its);
    return { fault: fault ?? { reason: "A registry is not answering, so some endings are left out." }, results };
  }
}
