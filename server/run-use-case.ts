import "server-only";
import type { z } from "zod";
import { can, type Permission } from "@/lib/office/access/permissions";
import { roleNames } from "@/lib/office/access/roles";
import type { Staff } from "@/lib/office/access/sessions";
import { explain } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Failure, Outcome } from "./outcome";
import { getPortal } from "./portal";
import { currentSession } from "./require-staff";

export type UseCase<Input, Result> = (portal: Portal, actor: Staff, input: Input) => Promise<Result>;

export interface Guard<Input> {
  /** Asks for a recent sign-in: always, or for the inputs that the function picks. */
  recentSignIn?: true | ((portal: Portal, input: Input) => Promise<boolean>);
  /** Lets in somebody who has yet to set up the two-step sign-in that an admin requires. */
  whileEnrolling?: true;
}

function failure(cause: Failure["cause"], message: string, fields: Failure["fields"] = {}): Failure {
  return { ok: false, cause, message, fields };
}

function invalid(issues: { path: string; message: string }[]): Failure {
  const fields: Failure["fields"] = {};
  for (const { path, message } of issues) fields[path] ??= message;
  return failure("invalid", issues[0]?.message ?? "Check what you entered.", fields);
}

/** What actions and route handlers share: the session, the role, the input, and errors that are safe to show. */
export async function runUseCase<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  perform: UseCase<z.output<Schema>, Result>,
  input: unknown,
  { recentSignIn, whileEnrolling }: Guard<z.output<Schema>> = {},
): Promise<Outcome<Result>> {
  const portal = getPortal();
  try {
    const session = await currentSession();
    if (!session || session.owed === "code") return failure("signedOut", "You have been signed out.");
    if (session.owed && !whileEnrolling) {
      return failure("forbidden", "An admin now requires two-step sign-in. Open the portal in a new tab to set it up.");
    }
    const { staff } = session;
    if (!can(staff.role, permission)) {
      return failure("forbidden", `The ${roleNames[staff.role]} role cannot do this. Ask an admin if you need to.`);
    }
    const parsed = await schema.safeParseAsync(input);
    if (!parsed.success) {
      return invalid(parsed.error.issues.map(({ path, message }) => ({ path: path.join("."), message })));
    }
    if (recentSignIn && !session.recent && (recentSignIn === true || (await recentSignIn(portal, parsed.data)))) {
      return failure("unconfirmed", "This needs you to confirm who you are, so it has not been done.");
    }
    return { ok: true, result: await perform(portal, staff, parsed.data) };
  } catch (err) {
    if (err instanceof Problem) return failure("refused", err.message, { [err.field ?? ""]: err.message });
    return failure("unexpected", explain(portal, err).message);
  }
}
