import type { z } from "zod";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Transaction, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { INVITATION_DAYS, mailLink, whyNoLinks } from "./account-links";
import { isInvited, newUserInput, type userInput } from "./manage-users";
import { roleNames } from "./roles";
import { readProvider } from "./sso-provider";

export const invitationInput = newUserInput.omit({ password: true });

/** Makes the user, with no password, and mails them a link to choose one. */
export async function inviteUser(
  platform: Platform,
  actor: Actor,
  input: z.output<typeof invitationInput>,
): Promise<{ id: string }> {
  return invite(platform, actor, async (tx) => {
    const data = { ...input, createdAt: platform.clock.real() };
    const [user] = await tx.user.createManyAndReturn({ data, skipDuplicates: true });
    if (!user) throw new Problem(`${input.email} already has an account.`, { field: "email" });
    return user;
  });
}

/** The earlier link stops working. */
export async function inviteAgain(platform: Platform, actor: Actor, { id }: z.output<typeof userInput>): Promise<void> {
  await invite(platform, actor, async (tx) => {
    await tx.$executeRaw`SELECT FROM "User" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
    const user = await tx.user.findUnique({ where: { id, disabledAt: null } });
    if (!user || !isInvited(user)) throw new Problem("This user is not waiting on an invitation.");
    await tx.accountLink.deleteMany({ where: { userId: id } });
    return user;
  });
}

async function invite(
  platform: Platform,
  actor: Actor,
  find: (tx: Transaction) => Promise<User>,
): Promise<{ id: string }> {
  const obstacle = await whyNoLinks(platform);
  if (obstacle) throw new Problem(obstacle);
  const [at, provider] = [await platform.clock.now(), await readProvider(platform)];
  return platform.db.$transaction(async (tx) => {
    const user = await find(tx);
    const { id, name, email, role } = user;
    await mailLink({ platform, tx }, user, "invitation", {
      subject: "You are invited to Rehita",
      paragraphs: [
        `${actor.name} has made you an account in Rehita, the registrar's portal, with the ${roleNames[role]} role.`,
        ...(provider
          ? [`You need no password if you sign in with ${provider.name}, at ${baseUrlOf(platform.config)}/sign-in.`]
          : []),
        `This link lets you choose a password. It works once, within ${INVITATION_DAYS} days. Do not pass it on.`,
      ],
    });
    const summary = `Invited ${name} (${email}) as ${roleNames[role]}`;
    await audit(tx, { at, actor, event: "user.invite", subject: `user:${id}`, summary });
    return { id };
  });
}
