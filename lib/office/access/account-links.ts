import { z } from "zod";
import { type Letter, queueMail } from "@/lib/office/mail/queue-mail";
import { baseUrlOf, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { networkOf } from "@/lib/platform/abuse/client-address";
import { spend, throttle } from "@/lib/platform/abuse/limit";
import type { AccountLinkPurpose, Transaction, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { hashToken, newToken } from "@/lib/platform/tokens";
import { emailInput } from "@/lib/registry/contacts/contact-input";
import { auditOwn } from "./audit-own";
import { passwordInput } from "./manage-users";
import { hashPassword } from "./passwords";

export const RESET_MINUTES = 60;
export const INVITATION_DAYS = 7;
const lifeMinutes: Record<AccountLinkPurpose, number> = { reset: RESET_MINUTES, invitation: INVITATION_DAYS * 24 * 60 };
/** Whoever reaches this limit has left the owner this many links that work. */
const LIVE_RESETS = 3;
const PER_CLIENT = { tries: 20, minutes: 15 };

export const resetRequestInput = z.object({ email: emailInput });
export const chosenPasswordInput = z
  .object({ token: z.string("This link is not whole."), password: passwordInput, again: z.string("Type it again.") })
  .refine(({ password, again }) => password === again, { path: ["again"], message: "The two passwords differ." });

/** Why no link can be mailed, in words for an admin. */
export async function whyNoLinks(platform: Platform): Promise<string | undefined> {
  const { smtpUrl, publicUrl } = platform.config;
  if (!(smtpUrl && publicUrl) && !(await isSandbox(platform))) {
    return "Mailing a link needs SMTP_URL and REHITA_URL. Set them and start Rehita again.";
  }
  if ((await readPublicSite(platform)).supportEmail) return undefined;
  return "Mail has no sender yet. Give a support address under Settings, Self-service.";
}

/** Call it inside the transaction that makes the change. */
export async function mailLink(
  { platform, tx }: { platform: Platform; tx: Transaction },
  user: User,
  purpose: AccountLinkPurpose,
  letter: Omit<Letter, "action">,
): Promise<void> {
  const now = platform.clock.real();
  const { token, tokenHash } = newToken();
  const expiresAt = new Date(now.getTime() + lifeMinutes[purpose] * 60_000);
  await tx.accountLink.deleteMany({ where: { userId: user.id, expiresAt: { lte: now } } });
  await tx.accountLink.create({ data: { tokenHash, userId: user.id, purpose, expiresAt } });
  const action = { label: "Choose a password", url: `${baseUrlOf(platform.config)}/sign-in/password/${token}` };
  await queueMail({ platform, tx }, { ...letter, to: user.email, action, expiresAt });
}

/** It answers the same whether or not the address has an account. */
export async function mailPasswordReset(
  platform: Platform,
  clientAddress: string,
  { email }: z.output<typeof resetRequestInput>,
): Promise<void> {
  if (await whyNoLinks(platform)) throw new Problem("This portal cannot send mail. Ask an admin to set your password.");
  await spend(platform, [{ name: "password resets by client", key: networkOf(clientAddress), ...PER_CLIENT }]);
  await platform.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "User" WHERE email = ${email.toLowerCase()} FOR NO KEY UPDATE`;
    // Somebody with no password cannot get one this way, which would be a way round the provider.
    const where = { email: email.toLowerCase(), disabledAt: null, passwordHash: { not: null } };
    const user = await tx.user.findUnique({ where });
    if (!user) return;
    const live = await tx.accountLink.count({ where: { userId: user.id, expiresAt: { gt: platform.clock.real() } } });
    if (live >= LIVE_RESETS) return;
    await mailLink({ platform, tx }, user, "reset", {
      subject: "Reset your Rehita password",
      paragraphs: [
        `Use this link to choose a new password. It works once, within ${RESET_MINUTES} minutes.`,
        "If you did not ask for it, you need do nothing: your password has not changed.",
      ],
    });
  });
}

/** Looks without spending, as a mail scanner's visit must. */
export async function readLink(
  { db, clock }: Platform,
  token: string,
): Promise<{ purpose: AccountLinkPurpose; user: Pick<User, "id" | "name" | "email"> } | null> {
  return db.accountLink.findFirst({
    where: { tokenHash: hashToken(token), expiresAt: { gt: clock.real() }, user: { disabledAt: null } },
    select: { purpose: true, user: { select: { id: true, name: true, email: true } } },
  });
}

/** Spends a link and the user's others, and ends their sessions. It signs nobody in, so any second step still stands. */
export async function choosePassword(
  platform: Platform,
  clientAddress: string,
  { token, password }: z.output<typeof chosenPasswordInput>,
): Promise<void> {
  const dead = new Problem("This link has been used, or has expired.");
  const allowance = { name: "dead account links by client", key: networkOf(clientAddress), ...PER_CLIENT };
  await throttle(platform, [allowance], async () => {
    const link = await readLink(platform, token);
    if (!link) throw dead;
    const { id } = link.user;
    const [at, passwordHash] = [await platform.clock.now(), await hashPassword(password)];
    await platform.db.$transaction(async (tx) => {
      // The user's row is locked first, so two uses at once take turns.
      await tx.user.update({ where: { id }, data: { passwordHash } });
      if ((await tx.accountLink.deleteMany({ where: { tokenHash: hashToken(token) } })).count === 0) throw dead;
      await tx.accountLink.deleteMany({ where: { userId: id } });
      await tx.session.deleteMany({ where: { userId: id } });
      const summary = link.purpose === "reset" ? "Reset their password by mail" : "Accepted their invitation";
      await auditOwn(tx, at, link.user, "user.password", summary);
    });
  });
}
