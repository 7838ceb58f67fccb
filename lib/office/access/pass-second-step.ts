import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spendCode } from "./codes";
import { auditSignIn, readSession, SESSION_SECONDS } from "./sessions";

/** Finishes a sign-in whose first step has been passed. */
export async function passSecondStep(platform: Platform, sessionId: string, code: string): Promise<void> {
  const { db, clock } = platform;
  const session = await readSession(platform, sessionId);
  if (!session) throw new Problem("This sign-in has expired. Start again.");
  if (session.passedCode) return;
  await spendCode(platform, session.user, code);
  const [at, provenAt] = [await clock.now(), clock.real()];
  const expiresAt = new Date(session.createdAt.getTime() + SESSION_SECONDS * 1000);
  await db.$transaction(async (tx) => {
    await tx.session.updateMany({ where: { id: sessionId }, data: { passedCode: true, provenAt, expiresAt } });
    await auditSignIn(tx, at, session.user, session.viaSso);
  });
}
