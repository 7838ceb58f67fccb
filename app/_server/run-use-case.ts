import "server-only";
import type { z } from "zod";
import type { Failure, Outcome } from "@/components/form/outcome";
import { can, type Permission } from "@/lib/access/permissions";
import { roleNames } from "@/lib/access/roles";
import type { Staff } from "@/lib/access/sessions";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { getPortal } from "./portal";
import { currentStaff } from "./require-staff";

export type UseCase<Input, Result> = (portal: Portal, actor: Staff, input: Input) => Promise<Result>;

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
): Promise<Outcome<Result>> {
  const portal = getPortal();
  try {
    const staff = await currentStaff();
    if (!staff) return failure("signedOut", "You have been signed out.");
    if (!can(staff.role, permission)) {
      return failure("forbidden", `The ${roleNames[staff.role]} role cannot do this. Ask an admin if you need to.`);
    }
    const parsed = await schema.safeParseAsync(input);
    if (!parsed.success) {
      return invalid(parsed.error.issues.map(({ path, message }) => ({ path: path.join("."), message })));
    }
    return { ok: true, result: await perform(portal, staff, parsed.data) };
  } catch (err) {
    if (err instanceof Problem) return failure("refused", err.message, { [err.field ?? ""]: err.message });
    const reference = crypto.randomUUID().slice(0, 8);
    portal.log.error({ err, reference }, "A request failed");
    return failure("unexpected", `Something went wrong in the portal. Its log has the details, under ${reference}.`);
  }
}
