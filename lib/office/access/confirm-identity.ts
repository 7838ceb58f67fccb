import { z } from "zod";
import { throttle } from "@/lib/platform/abuse/limit";
import type { Session, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { auditOwn } from "./audit-own";
import { spendCode } from "./codes";
import { isOneClick } from "./one-click";
import { passwordMatches } from "./passwords";
import { readSession } from "./sessions";
import { readProvider } from "./sso-provider";

export const proofInput = z.object({
  password: z.string().max(1_000, "This is far too long."),
  code: z.string().max(100, "This is far too long."),
});

/** What makes a session recent again. A one-click account with no second step needs none of them. */
export interface Proof {
  password: boolean;
  code: boolean;
  /** The name of the provider at which to sign in again. */
  provider: string | null;
}

async function requireSession(platform: Platform, sessionId: string): Promise<Session & { user: User }> {
  const session = await readSession(platform, sessionId);
  if (!session) throw new Problem("You have been signed out.");
  return session;
}

async function proofOf(platform: Platform, { viaSso, user }: Session & { user: User }): Promise<Proof> {
  const code = user.sealedTotp !== null;
  const provider = viaSso ? await readProvider(platform) : undefined;
  if (provider) return { password: false, code, provider: code ? null : provider.name };
  return { password: !isOneClick(user), code, provider: null };
}

export async function proofNeeded(platform: Platform, sessionId: string): Promise<Proof> {
  return proofOf(platform, await requireSession(platform, sessionId));
}

export async function confirmIdentity(
  platform: Platform,
  sessionId: string,
  { password, code }: z.output<typeof proofInput>,
): Promise<void> {
  const session = await requireSession(platform, sessionId);
  const { user } = session;
  const needed = await proofOf(platform, session);
  if (needed.provider) throw new Problem(`Confirm it with ${needed.provider}.`);
  if (needed.password) {
    if (password === "") throw new Problem("Enter your password.", { field: "password" });
    // The same allowance as changing it, so that a browser left open gets five guesses in all.
    await throttle(platform, [{ name: "password change", key: user.id, tries: 5, minutes: 15 }], async () => {
      if (await passwordMatches(user.passwordHash, password)) return;
      throw new Problem("That is not your password.", { field: "password" });
    });
  }
  if (needed.code) await spendCode(platform, user, code);
  await markRecent(platform, sessionId, user);
}

export async function markRecent(
  { db, clock }: Platform,
  sessionId: string,
  user: User,
  summary = "Confirmed who they are",
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.session.updateMany({ where: { id: sessionId, userId: user.id }, data: { provenAt: clock.real() } });
    await auditOwn(tx, at, user, "user.confirm", summary);
  });
}
