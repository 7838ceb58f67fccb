import type { Portal } from "@/lib/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones";
import { type Availability, checkNames } from "./check-names";
import { checkLabel, hostIn, type NameFault, readDomainName } from "./domain-name";

export interface NameSearch {
  /** Why what was typed is not itself a name. The results, if any, are then for the suggestion. */
  fault?: NameFault;
  /** The name that was asked for comes first, then its label under every other open ending. */
  results: Availability[];
}

function readSearch(typed: string, first: ZonePolicy, all: ZonePolicy[]): { wanted?: string; fault?: NameFault } {
  const host = hostIn(typed);
  if (/[.,]/.test(host) || typed.length > 2_000) {
    const read = readDomainName(typed, all);
    return "reason" in read ? { fault: read, wanted: read.suggestion } : { wanted: read.unicodeName };
  }
  const fault = checkLabel(host, first);
  return { fault, wanted: fault ? fault.suggestion : host };
}

/** Looks for a label, or a whole name, under every open ending, in one request to the registry. */
export async function findNames(portal: Portal, typed: string): Promise<NameSearch> {
  const policies = (await servedZones(portal.db)).map(({ policy }) => policy);
  const [first] = policies;
  if (!first) return { fault: { reason: "No registry is connected yet." }, results: [] };
  if (hostIn(typed) === "") return { results: [] };

  const { wanted, fault } = readSearch(typed, first, policies);
  if (wanted === undefined) return { fault, results: [] };
  const [label] = wanted.split(".");
  const names = policies.flatMap(({ names }) => names.openEndings.map((ending) => `${label}.${ending}`));
  return { fault, results: await checkNames(portal, [...new Set(wanted === label ? names : [wanted, ...names])]) };
}
