import type { Command } from "commander";
import type { z } from "zod";
import * as users from "@/lib/office/access/manage-users";
import { newPassword } from "@/lib/office/access/passwords";
import { roleNames } from "@/lib/office/access/roles";
import type { Role } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { commandActor } from "./command-actor";
import { parseRole, ROLE_CHOICES } from "./parse-role";
import { withPortal } from "./with-portal";

export function addUserCommands(program: Command): void {
  const user = program.command("user").description("manage staff accounts, such as for an admin who is locked out");
  user.command("list").description("show every account").action(list);
  user
    .command("create")
    .description("make an account, and print its password")
    .argument("<email>")
    .requiredOption("--role <role>", ROLE_CHOICES, parseRole)
    .option("--name <name>", "their name (default: the address, up to its @)")
    .action(create);

  const about = (name: string, description: string): Command =>
    user.command(name).description(description).argument("<email>");
  about("reset-password", "print a new password, and sign them out everywhere").action((email: string) =>
    withUser(email, async (portal, { id }) => {
      const password = newPassword();
      await users.setUserPassword(portal, commandActor, { id, password });
      return password;
    }),
  );
  about("reset-two-step", "forget their authenticator and recovery codes").action((email: string) =>
    withUser(email, async (portal, { id, name, twoStep }) => {
      await users.resetTwoStep(portal, commandActor, { id });
      return twoStep ? `${name} can sign in without a code.` : `${name} has no two-step sign-in.`;
    }),
  );
  for (const [verb, description] of [
    ["enable", "let them sign in again"],
    ["disable", "sign them out everywhere, and keep them out"],
  ] as const) {
    about(verb, description).action((email: string) =>
      withUser(email, async (portal, { id, name }) => {
        await users.setUserAccess(portal, commandActor, { id, disabled: verb === "disable" });
        return `${name} is ${verb}d.`;
      }),
    );
  }
  about("set-role", "change what they can do, from their next request")
    .argument("<role>", ROLE_CHOICES, parseRole)
    .action((email: string, role: Role) =>
      withUser(email, async (portal, { id, name }) => {
        await users.editUser(portal, commandActor, { id, name, role });
        return `${name} has the ${roleNames[role]} role.`;
      }),
    );
}

async function list(): Promise<void> {
  const rows = await withPortal(users.listUsers);
  const width = Math.max(...rows.map(({ email }) => email.length));
  for (const { email, role, name, ...user } of rows) {
    const notes = [
      user.disabled && "disabled",
      user.oneClick && "one-click",
      user.invited && "invited",
      user.twoStep && "two-step",
      user.singleSignOn && "single sign-on",
    ].filter(Boolean);
    console.log(
      `${email.padEnd(width)}  ${roleNames[role].padEnd(9)}  ${name}${notes.length ? ` (${notes.join(", ")})` : ""}`,
    );
  }
}

// The password is chosen here, since one given as an argument would be in the shell's history.
async function create(email: string, { role, name }: { role: Role; name?: string }): Promise<void> {
  const input = parse(users.newUserInput, { email, role, name: name ?? email.split("@")[0], password: newPassword() });
  await withPortal((portal) => users.addUser(portal, commandActor, input));
  console.log(input.password);
}

function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw new Problem(parsed.error.issues[0]?.message ?? "Check the arguments.");
  return parsed.data;
}

async function withUser(
  typed: string,
  change: (portal: Portal, user: users.UserRow) => Promise<string>,
): Promise<void> {
  const email = parse(users.newUserInput.shape.email, typed);
  const result = await withPortal(async (portal) => {
    const user = (await users.listUsers(portal)).find((row) => row.email === email);
    if (!user) throw new Problem(`${email} has no account. \`rehita user list\` shows who has.`);
    return change(portal, user);
  });
  console.log(result);
}
