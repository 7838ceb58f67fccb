import { useSyncExternalStore } from "react";

const never = (): (() => void) => () => undefined;

/** False until scripts have taken over the server's markup. What is typed before then would be lost. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
}

/** Props that hold a control, or a fieldset, until then, without greying it. */
export function useUntilHydrated(): { disabled?: true; "data-waiting"?: true } {
  return useHydrated() ? {} : { disabled: true, "data-waiting": true };
}
