import "server-only";
import { redirect } from "next/navigation";
import type { z } from "zod";
import type { Registrant } from "@/lib/channels/registrants/sessions";
import { withValueAt } from "@/lib/platform/dotted-paths";
import { byField, explain, parseInput } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { PlainAction, PlainState } from "./outcome";
import { getPortal } from "./portal";
import { currentRegistrant } from "./require-registrant";

const MAX_FIELDS = 70;
/** A dotted path, which may end in a domain's name. It leaves out the framework's own fields. */
const FIELD_NAME = /^[a-z]\w{0,30}(\.[\w-]{1,63}){0,8}$/i;
/** These are never sent back to the browser. */
const SECRETS = ["password", "again", "code"];

/**
 * Makes the action of a plain form, which works without scripts. `perform` gives the path to go to next, and `admit`
 * may turn the visitor away before their input is looked at.
 */
export function plainAction<Schema extends z.ZodType>(
  schema: Schema,
  perform: (portal: Portal, input: z.output<Schema>, fields: PlainState["values"]) => Promise<string>,
  admit?: () => Promise<unknown>,
): PlainAction {
  return async (_previous, form) => {
    const portal = getPortal();
    const fields = [...form].filter(
      (field): field is [string, string] => FIELD_NAME.test(field[0]) && typeof field[1] === "string",
    );
    const values = Object.fromEntries(fields.slice(0, MAX_FIELDS));
    const kept = Object.fromEntries(Object.entries(values).filter(([name]) => !SECRETS.includes(name)));
    let next: string;
    try {
      await admit?.();
      const nested = Object.entries(values).reduce((all, [path, value]) => withValueAt(all, path, value), {});
      next = await perform(portal, await parseInput(schema, nested), values);
    } catch (err) {
      const problem = explain(portal, err, "It is safe to send this again: it will not be done twice.");
      // After a fault of ours the key stays, since the request may have gone through.
      const key = problem.code === "unexpected" ? values.key : crypto.randomUUID();
      return { values: kept, errors: byField(problem), key };
    }
    redirect(next);
  };
}

async function signedIn(): Promise<Registrant> {
  const registrant = await currentRegistrant();
  if (!registrant) throw new Problem("You have been signed out. Sign in again in a new tab, then send this again.");
  return registrant;
}

/** The same, for a registrant who is signed in. */
export function registrantAction<Schema extends z.ZodType, Result>(
  schema: Schema,
  useCase: (portal: Portal, registrant: Registrant, input: z.output<Schema>) => Promise<Result>,
  nextPath: (result: Result) => string,
): PlainAction {
  return plainAction(
    schema,
    async (portal, input) => nextPath(await useCase(portal, await signedIn(), input)),
    signedIn,
  );
}
