import { randomBytes } from "node:crypto";
import type { Actor } from "@/lib/platform/audit";
import type { Role, Session, Transaction, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { isTwoStepRequired } from "./access-policy";
import { auditOwn } from "./audit-own";
import { isOneClick, offersOneClick } from "./one-click";

export const SESSION_SECONDS = 12 * 60 * 60;
/** How long the second step may take. */
export const CODE_SECONDS = 10 * 60;
/** How long a sign-in counts as recent. */
export const RECENT_MINUTES = 15;

/** Someone who is signed in. */
export interface Staff extends Actor {
  id: string;
  email: string;
  role: Role;
}

/** A browser's session, which opens the portal only once nothing is `owed`. */
export interface StaffSession {
  id: string;
  staff: Staff;
  owed: "code" | "enrolment" | null;
  /** They have proved who they are in the last few minutes. */
  recent: boolean;
}

export function auditSignIn(tx: Transaction, at: Date, user: User, viaSso: boolean): Promise<void> {
  return auditOwn(tx, at, user, "user.signIn", viaSso ? "Signed in by single sign-on" : "Signed in");
}

/** Follows the first step. For a user with two-step sign-in, the session is brief until it is given a code. */
export async function startSession({ db, clock }: Platform, user: User, { viaSso = false } = {}): Promise<string> {
  const id = randomBytes(32).toString("base64url");
  const createdAt = clock.real();
  const expiresAt = new Date(createdAt.getTime() + (user.sealedTotp ? CODE_SECONDS : SESSION_SECONDS) * 1000);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.session.deleteMany({ where: { userId: user.id, expiresAt: { lte: createdAt } } });
    await tx.session.create({ data: { id, userId: user.id, createdAt, expiresAt, viaSso } });
    if (!user.sealedTotp) await auditSignIn(tx, at, user, viaSso);
  });
  return id;
}

export async function readSession(platform: Platform, id: string): Promise<(Session & { user: User }) | null> {
  const session = await platform.db.session.findFirst({
    where: { id, expiresAt: { gt: platform.clock.real() }, user: { disabledAt: null } },
    include: { user: true },
  });
  if (!session || (isOneClick(session.user) && !(await offersOneClick(platform)))) return null;
  return session;
}

/** Read on every request, so that a revoked session, a disabled account or a new role takes effect at once. */
export async function findSession(platform: Platform, id: string): Promise<StaffSession | null> {
  const session = await readSession(platform, id);
  if (!session) return null;
  const { user, passedCode, provenAt, createdAt } = session;
  let owed: StaffSession["owed"] = null;
  if (user.sealedTotp && !passedCode) owed = "code";
  if (!user.sealedTotp && (await isTwoStepRequired(platform))) owed = "enrolment";
  return {
    id,
    staff: { id: user.id, name: user.name, email: user.email, role: user.role },
    owed,
    recent: platform.clock.real().getTime() - (provenAt ?? createdAt).getTime() < RECENT_MINUTES * 60_000,
  };
}

/** Who a session lets in, if anyone. */
export async function findStaff(platform: Platform, sessionId: string): Promise<Staff | null> {
  const session = await findSession(platform, sessionId);
  return session && !session.owed ? session.staff : null;
}

export async function endSession({ db }: Platform, sessionId: string): Promise<void> {
  await db.session.deleteMany({ where: { id: sessionId } });
}

/** Signs a user out of every browser. */
export async function revokeSessions({ db }: Platform, userId: string): Promise<void> {
  await db.session.deleteMany({ where: { userId } });
}
