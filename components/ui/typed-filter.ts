// What has been typed into a list's filters, for the controls outside them that must not wait for the URL.
import { useEffect, useSyncExternalStore } from "react";

type Typed = Record<string, string>;

const nothing: Typed = {};
const listeners = new Set<() => void>();
let typed = nothing;

function publish(next: Typed): void {
  typed = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function useShareTypedFilter(edits: Typed): void {
  useEffect(() => {
    publish(edits);
    return () => publish(nothing);
  }, [edits]);
}

export function useTypedFilter(): Typed {
  return useSyncExternalStore(
    subscribe,
    () => typed,
    () => nothing,
  );
}
