import { unstable_rethrow } from "next/navigation";
import { useActionState } from "react";
import { useHydrated } from "@/components/ui/use-hydrated";

export const NO_ANSWER = "We got no answer. Check your connection, then send this again.";

/**
 * `useActionState` for a form that works without scripts. With them, a lost connection gives the state that
 * `unanswered` makes of what was sent, where React would replace the page with its error.
 */
export function usePlainAction<State extends object>(
  action: (previous: State, form: FormData) => Promise<State>,
  initial: State,
  unanswered: (sent: Record<string, string>, previous: State) => State,
): [state: State, send: (form: FormData) => void, pending: boolean] {
  async function guarded(previous: State, form: FormData): Promise<State> {
    try {
      return await action(previous, form);
    } catch (error) {
      // A redirect arrives as an error.
      unstable_rethrow(error);
      const sent = [...form].filter((field): field is [string, string] => typeof field[1] === "string");
      return unanswered(Object.fromEntries(sent), previous);
    }
  }
  // Only the server's own action can be rendered as a form that needs no script.
  const perform = useHydrated() ? guarded : action;
  // React types the state as awaited, which it cannot see that an object is already.
  return useActionState<State, FormData>(perform, initial as Awaited<State>);
}
