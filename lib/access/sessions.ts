import { randomBytes } from "node:crypto";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Role, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { offersOneClick } from "./one-click";

export const SESSION_SECONDS = 12 * 60 * 60;

/** Someone who is signed in. */
export interface Staff extends Actor {
  id: string;
  email: string;
  role: Role;
}

export async function startSession({ db, clock }: Platform, user: User): Promise<string> {
  const id = randomBytes(32).toString("base64url");
  const createdAt = clock.real();
  const expiresAt = new Date(createdAt.getTime() + SESSION_SECONDS * 1000);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.session.deleteMany({ where: { userId: user.id, expiresAt: { lte: createdAt } } });
    await tx.session.create({ data: { id, userId: user.id, createdAt, expiresAt } });
    const actor = { id: user.id, name: user.name };
    await audit(tx, { at, actor, event: "user.signIn", subject: `user:${user.id}`, summary: "Signed in" });
  });
  return id;
}

/** Read on every request, so that a revoked session, a disabled account or a new role takes effect at once. */
export async function findStaff(platform: Platform, sessionId: string): Promise<Staff | null> {
  const user = await platform.db.user.findFirst({
    where: { disabledAt: null, sessions: { some: { id: sessionId, expiresAt: { gt: platform.clock.real() } } } },
  });
  if (!user || (user.passwordHash === null && !(await offersOneClick(platform)))) return null;
  return { id: user.id, name: user.name, email: user.email, role: user.role };
}

export async function endSession({ db }: Platform, sessionId: string): Promise<void> {
  await db.session.deleteMany({ where: { id: sessionId } });
}

/** Signs a user out of every browser. */
export async function revokeSessions({ db }: Platform, userId: string): Promise<void> {
  await db.session.deleteMany({ where: { userId } });
}
