import { z } from "zod";
import { emailInput } from "@/lib/customers/contact-input";
import { changeOf } from "@/lib/customers/typed-contact";
import { type Actor, audit, type AuditEvent } from "@/lib/platform/audit";
import type { Prisma, Role, User } from "@/lib/platform/database";
import { MIN_PASSWORD_LENGTH } from "@/lib/platform/config";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import { offersOneClick } from "./one-click";
import { hashPassword } from "./passwords";
import { roleNames, roles } from "./roles";

export const passwordInput = z
  .string("Enter a password.")
  .min(MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(200, "Keep this to 200 characters.");

const details = { name: typedText("a name", 100), role: z.enum(roles, "Choose a role.") };
const userInput = z.object({ id: z.guid("Choose a user.") });

export const newUserInput = z.object({
  ...details,
  email: emailInput.transform((email) => email.toLowerCase()),
  password: passwordInput,
});
export const userEditInput = userInput.extend(details);
export const userAccessInput = userInput.extend({ disabled: z.boolean() });
export const userPasswordInput = userInput.extend({ password: passwordInput });

export interface UserRow {
  id: string;
  name: string;
  email: string;
  role: Role;
  disabled: boolean;
  /** A sandbox's account, which has no password. */
  oneClick: boolean;
}

export async function listUsers({ db }: Platform): Promise<UserRow[]> {
  const users = await db.user.findMany({
    orderBy: [{ disabledAt: { sort: "desc", nulls: "first" } }, { name: "asc" }],
  });
  return users.map(({ id, name, email, role, disabledAt, passwordHash }) => ({
    id,
    name,
    email,
    role,
    disabled: disabledAt !== null,
    oneClick: passwordHash === null,
  }));
}

export async function addUser(
  { db, clock }: Platform,
  actor: Actor,
  { name, email, role, password }: z.output<typeof newUserInput>,
): Promise<{ id: string }> {
  const data = { name, email, role, passwordHash: await hashPassword(password), createdAt: clock.real() };
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    const [user] = await tx.user.createManyAndReturn({ data, select: { id: true }, skipDuplicates: true });
    if (!user) throw new Problem(`${email} already has an account.`, { field: "email" });
    const summary = `Added ${name} (${email}) as ${roleNames[role]}`;
    await audit(tx, { at, actor, event: "user.add", subject: `user:${user.id}`, summary });
    return user;
  });
}

interface UserChange extends Pick<AuditEvent, "event" | "summary" | "changes"> {
  data: Prisma.UserUpdateInput;
  signsOut?: boolean;
}

/** Makes one change, if `plan` finds one to make, and undoes it if it leaves no admin who can sign in. */
async function changeUser(
  platform: Platform,
  actor: Actor,
  id: string,
  plan: (user: User) => UserChange | undefined,
): Promise<void> {
  const at = await platform.clock.now();
  const passwordHash = (await offersOneClick(platform)) ? undefined : { not: null };
  await platform.db.$transaction(async (tx) => {
    // Two admins who remove each other at once would each see the other still standing.
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('users', 0))`;
    const user = await tx.user.findUnique({ where: { id } });
    if (!user) throw new Problem("There is no such user.");
    const change = plan(user);
    if (!change) return;
    const { data, signsOut, ...entry } = change;
    await tx.user.update({ where: { id }, data });
    if (user.role === "admin" && !(await tx.user.count({ where: { role: "admin", disabledAt: null, passwordHash } }))) {
      throw new Problem(`${user.name} is the last admin who can sign in. Make somebody else an admin first.`);
    }
    if (signsOut) await tx.session.deleteMany({ where: { userId: id } });
    await audit(tx, { at, actor, subject: `user:${id}`, ...entry });
  });
}

/** A new role applies from the user's next request. */
export function editUser(platform: Platform, actor: Actor, input: z.output<typeof userEditInput>): Promise<void> {
  const { id, name, role } = input;
  return changeUser(platform, actor, id, (user) => {
    if (user.passwordHash === null && role !== user.role) {
      throw new Problem("A one-click account keeps its role. Add a user to try another.", { field: "role" });
    }
    const changes = [...changeOf("Name", user.name, name), ...changeOf("Role", roleNames[user.role], roleNames[role])];
    if (changes.length === 0) return undefined;
    return { data: { name, role }, event: "user.update", summary: `Changed the user ${name}`, changes };
  });
}

export function setUserAccess(
  platform: Platform,
  actor: Actor,
  input: z.output<typeof userAccessInput>,
): Promise<void> {
  const { id, disabled } = input;
  return changeUser(platform, actor, id, (user) => {
    if (disabled && id === actor.id) throw new Problem("You cannot disable your own account. Ask another admin.");
    if (disabled === (user.disabledAt !== null)) return undefined;
    return {
      data: { disabledAt: disabled ? platform.clock.real() : null },
      signsOut: true,
      event: disabled ? "user.disable" : "user.enable",
      summary: `${disabled ? "Disabled" : "Enabled"} the user ${user.name}`,
    };
  });
}

export async function setUserPassword(
  platform: Platform,
  actor: Actor,
  { id, password }: z.output<typeof userPasswordInput>,
): Promise<void> {
  // Otherwise a browser left signed in would be enough to take an admin's account.
  if (id === actor.id) throw new Problem("Change your own password under Your account.");
  const passwordHash = await hashPassword(password);
  await changeUser(platform, actor, id, (user) => {
    if (user.passwordHash === null) throw new Problem("A one-click account has no password.");
    return {
      data: { passwordHash },
      signsOut: true,
      event: "user.password",
      summary: `Set the password of ${user.name}`,
    };
  });
}
