import { z } from "zod";
import { type Actor, audit, type AuditEvent } from "@/lib/platform/audit";
import { changeOf } from "@/lib/platform/change";
import { MIN_PASSWORD_LENGTH } from "@/lib/platform/config";
import type { Prisma, Role, Transaction, User } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { typedText } from "@/lib/platform/typed-text";
import { emailInput } from "@/lib/registry/contacts/contact-input";
import { isOneClick, offersOneClick, oneClickEmail } from "./one-click";
import { hashPassword } from "./passwords";
import { roleNames, roles } from "./roles";
import { twoStepOff } from "./two-step";

export const passwordInput = z
  .string("Enter a password.")
  .min(MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(200, "Keep this to 200 characters.");

const details = { name: typedText("a name", 100), role: z.enum(roles, "Choose a role.") };
export const userInput = z.object({ id: z.guid("Choose a user.") });

export const newUserInput = z.object({
  ...details,
  email: emailInput.transform((email) => email.toLowerCase()),
  password: passwordInput,
});
export const userEditInput = userInput.extend({ ...details, ...versionFields });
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
  /** They have not yet chosen a password or signed in at the provider. */
  invited: boolean;
  twoStep: boolean;
  singleSignOn: boolean;
}

export function isInvited(user: User): boolean {
  return user.passwordHash === null && user.ssoSubject === null && !isOneClick(user);
}

export async function listUsers({ db }: Platform): Promise<UserRow[]> {
  const users = await db.user.findMany({
    orderBy: [{ disabledAt: { sort: "desc", nulls: "first" } }, { name: "asc" }],
  });
  return users.map((user) => ({
    id: user.id,
    name: user.name,
    email: user.email,
    role: user.role,
    disabled: user.disabledAt !== null,
    oneClick: isOneClick(user),
    invited: isInvited(user),
    twoStep: user.sealedTotp !== null,
    singleSignOn: user.ssoSubject !== null,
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
  /** Ends their sessions, and any links that were mailed to them. */
  signsOut?: boolean;
}

/** Makes one change, if `plan` finds one to make, and undoes it if it leaves no admin who can sign in. */
async function changeUser(
  platform: Platform,
  actor: Actor,
  id: string,
  plan: (user: User, tx: Transaction) => Promise<UserChange | undefined> | UserChange | undefined,
): Promise<void> {
  const at = await platform.clock.now();
  // Single sign-on does not count, since the provider may be down or taken away.
  const oneClick = (await offersOneClick(platform)) ? [{ email: oneClickEmail("admin") }] : [];
  const where: Prisma.UserWhereInput = {
    role: "admin",
    disabledAt: null,
    OR: [{ passwordHash: { not: null } }, ...oneClick],
  };
  await platform.db.$transaction(async (tx) => {
    // Two admins who remove each other at once would each see the other still standing.
    await lock(tx, "users");
    const user = await tx.user.findUnique({ where: { id } });
    if (!user) throw new Problem("There is no such user.");
    const change = await plan(user, tx);
    if (!change) return;
    const { data, signsOut, ...entry } = change;
    const admins = await tx.user.count({ where });
    await tx.user.update({ where: { id }, data });
    if (admins > 0 && (await tx.user.count({ where })) === 0) {
      throw new Problem(`${user.name} is the last admin who can sign in without single sign-on. Make another first.`);
    }
    if (signsOut) {
      await tx.session.deleteMany({ where: { userId: id } });
      await tx.accountLink.deleteMany({ where: { userId: id } });
    }
    await audit(tx, { at, actor, subject: `user:${id}`, ...entry });
  });
}

/** A new role applies from the user's next request. */
export function editUser(platform: Platform, actor: Actor, input: z.output<typeof userEditInput>): Promise<void> {
  return changeUser(platform, actor, input.id, async (user, tx) => {
    const { name, role } = await mergeEdit(tx, input, {
      subject: `user:${user.id}`,
      held: { name: user.name, role: user.role },
      wanted: { name: input.name, role: input.role },
      labels: { name: "Name", role: "Role" },
      words: { role: (held) => roleNames[held] },
    });
    if (isOneClick(user) && role !== user.role) {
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
    if (isOneClick(user)) throw new Problem("A one-click account has no password.");
    return {
      data: { passwordHash },
      signsOut: true,
      event: "user.password",
      summary: `Set the password of ${user.name}`,
    };
  });
}

/** For somebody who has lost their phone and their recovery codes. */
export async function resetTwoStep(
  platform: Platform,
  actor: Actor,
  { id }: z.output<typeof userInput>,
): Promise<void> {
  if (id === actor.id) throw new Problem("Change your own two-step sign-in under Your account.");
  await changeUser(platform, actor, id, ({ name, sealedTotp }) => {
    if (sealedTotp === null) return undefined;
    return {
      data: twoStepOff,
      signsOut: true,
      event: "user.twoStep",
      summary: `Reset the two-step sign-in of ${name}`,
    };
  });
}

/** Whoever next proves the user's address at the provider is linked in their place. */
export function unlinkSingleSignOn(
  platform: Platform,
  actor: Actor,
  { id }: z.output<typeof userInput>,
): Promise<void> {
  return changeUser(platform, actor, id, ({ name, ssoSubject }) => {
    if (ssoSubject === null) return undefined;
    return {
      data: { ssoIssuer: null, ssoSubject: null },
      signsOut: true,
      event: "user.singleSignOn",
      summary: `Unlinked ${name} from single sign-on`,
    };
  });
}
