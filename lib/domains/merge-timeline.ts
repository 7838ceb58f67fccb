import type { RegistryEntry, TimelineEntry } from "./timeline";

/** One list, newest first, that tells each change once. It runs in the browser, as the registry's part arrives. */
export function mergeTimeline(ours: TimelineEntry[], theirs: RegistryEntry[]): TimelineEntry[] {
  const replaced = new Set(theirs.flatMap(({ replaces }) => replaces));
  return [...theirs, ...ours.filter(({ id }) => !replaced.has(id))].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
}
