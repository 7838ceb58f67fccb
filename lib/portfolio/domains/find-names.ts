import { checkLabel, hostIn, type NameFault, readNewName } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { LOOK_UP_SECONDS, unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { type Availability, checkNames } from "./check-names";

export interface NameSearch {
  /** Why what was typed is not itself a name. The results, if any, are then for the suggestion. */
  fault?: NameFault;
  /** The whole name that was typed, with its macrons, if it is among the results. */
  asked?: string;
  /** The name that was asked for comes first, then its label under every other open ending. */
  results: Availability[];
}

/** How long an answer for all zones waits for those that were not meant. */
const OTHER_ZONES_SECONDS = 3;

function readSearch(typed: string, first: ZonePolicy, all: ZonePolicy[]): { wanted?: string; fault?: NameFault } {
  const host = hostIn(typed);
  if (/[.,]/.test(host) || typed.length > 2_000) {
    const read = readNewName(typed, all);
    return "reason" in read ? { fault: read, wanted: read.suggestion } : { wanted: read.unicodeName };
  }
  const fault = checkLabel(host, first);
  return { fault, wanted: fault ? fault.suggestion : host };
}

/** Looks for a label, or a whole name, under every open ending of every zone, or of `onlyZone`. */
export async function findNames(portal: Portal, typed: string, onlyZone?: string): Promise<NameSearch> {
  const zones = await servedZones(portal.db);
  const policies = zones.map(({ policy }) => policy);
  const [first] = policies;
  if (!first) return { fault: { reason: "No registry is connected yet." }, results: [] };
  if (hostIn(typed) === "") return { results: [] };

  const { wanted, fault } = readSearch(typed, first, policies);
  if (wanted === undefined) return { fault, results: [] };
  const [label] = wanted.split(".");
  const names = policies.flatMap(({ names }) => names.openEndings.map((ending) => `${label}.${ending}`));
  const all = [...new Set(wanted === label ? names : [wanted, ...names])];
  const zoneOf = (name: string): string => (zoneOfName(zones, name)?.policy ?? first).zone;
  const checkIn = (zone: string): Promise<Availability[]> =>
    checkNames(
      portal,
      all.filter((name) => zoneOf(name) === zone),
    );

  const meant = zoneOf(wanted);
  const lead = onlyZone ?? meant;
  const others = onlyZone ? [] : policies.filter(({ zone }) => zone !== meant);
  const [results, ...more] = await Promise.all([
    unlessSlow(checkIn(lead), LOOK_UP_SECONDS),
    // Another registry being down must not stop a search of the one that was meant.
    ...others.map(({ zone }) =>
      unlessSlow(checkIn(zone), OTHER_ZONES_SECONDS).catch((error: unknown) => {
        if (!isRegistryUnavailable(error)) throw error;
      }),
    ),
  ]);
  const leftOut = more.includes(undefined)
    ? { reason: "A registry is not answering, so some endings are left out." }
    : undefined;
  return {
    fault: fault ?? leftOut,
    asked: wanted !== label && lead === meant ? wanted : undefined,
    results: [...results, ...more.flatMap((answers) => answers ?? [])],
  };
}
