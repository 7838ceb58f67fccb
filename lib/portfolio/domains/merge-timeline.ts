import type { Change } from "@/lib/platform/change";

/** A registry stamps a change, and its message about it, to the second. */
export function isSameMoment(one: Date | string, other: Date | string): boolean {
  return Math.abs(new Date(one).getTime() - new Date(other).getTime()) < 1_000;
}

/** One list, newest first, that tells each change once. It runs in the browser, as the registry's part arrives. */
export function mergeTimeline(ours: TimelineEntry[], theirs: RegistryEntry[]): TimelineEntry[] {
  const replaced = new Set(theirs.flatMap(({ replaces }) => replaces));
  // The history may have been read before the message about one of its changes came.
  for (const version of theirs.filter(({ replaces, operationId }) => replaces.length === 0 && !operationId)) {
    const report = ours.find(({ id, at, reported }) => reported && !replaced.has(id) && isSameMoment(at, version.at));
    if (report) replaced.add(report.id);
  }
  return [...theirs, ...ours.filter(({ id }) => !replaced.has(id))].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
}

/** One thing that happened to a domain, fit to send to a browser. */
export interface TimelineEntry {
  id: string;
  /** ISO text. */
  at: string;
  actorName: string;
  summary: string;
  changes: Change[];
  operationId: string | null;
  /** It was made from one of the registry's messages. */
  reported?: boolean;
}

export interface RegistryEntry extends TimelineEntry {
  /** The ids of our entries that tell of this same change. */
  replaces: string[];
}
