import "server-only";
import type { z } from "zod";
import { can, type Permission } from "@/lib/office/access/permissions";
import { roleNames } from "@/lib/office/access/roles";
import type { Staff } from "@/lib/office/access/sessions";
import { parseInput } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { getPortal } from "./portal";
import { currentSession } from "./require-staff";

export type UseCase<Input, Result> = (portal: Portal, actor: Staff, input: Input) => Promise<Result>;

export interface Guard<Input> {
  /** Asks for a recent sign-in: always, or for the inputs that the function picks. */
  recentSignIn?: true | ((portal: Portal, input: Input) => Promise<boolean>);
  /** Lets in somebody who has yet to set up the two-step sign-in that an admin requires. */
  whileEnrolling?: true;
}

/** What actions and route handlers share: the session, the role and the input. */
export async function runUseCase<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  perform: UseCase<z.output<Schema>, Result>,
  given: unknown,
  { recentSignIn, whileEnrolling }: Guard<z.output<Schema>> = {},
): Promise<Result> {
  const portal = getPortal();
  const session = await currentSession();
  if (!session || session.owed === "code") throw new Problem("You have been signed out.", { code: "unauthorised" });
  if (session.owed && !whileEnrolling) {
    throw forbidden("An admin now requires two-step sign-in. Open the portal in a new tab to set it up.");
  }
  const { staff } = session;
  if (!can(staff.role, permission)) {
    throw forbidden(`The ${roleNames[staff.role]} role cannot do this. Ask an admin if you need to.`);
  }
  const input = await parseInput(schema, given);
  if (recentSignIn && !session.recent && (recentSignIn === true || (await recentSignIn(portal, input)))) {
    throw new Problem("This needs you to confirm who you are, so it has not been done.", { code: "unconfirmed" });
  }
  return perform(portal, staff, input);
}

function forbidden(message: string): Problem {
  return new Problem(message, { code: "forbidden" });
}
