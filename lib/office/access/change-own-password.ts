import { z } from "zod";
import { throttle } from "@/lib/platform/abuse/limit";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { auditOwn } from "./audit-own";
import { passwordInput } from "./manage-users";
import { hashPassword, passwordMatches } from "./passwords";
import type { Staff } from "./sessions";

export const ownPasswordInput = z
  .object({
    current: z.string().min(1, "Enter your present password.").max(1_000, "This is far too long."),
    password: passwordInput,
    again: z.string(),
  })
  .refine(({ password, again }) => password === again, { path: ["again"], message: "The two passwords differ." });

export async function hasPassword({ db }: Platform, { id }: Staff): Promise<boolean> {
  return (await db.user.count({ where: { id, passwordHash: { not: null } } })) > 0;
}

/** Ends every session of the user's but `sessionId`. */
export async function changeOwnPassword(
  platform: Platform,
  actor: Staff,
  { current, password }: z.output<typeof ownPasswordInput>,
  sessionId = "",
): Promise<void> {
  const { db, clock } = platform;
  const { id } = actor;
  const wrong = new Problem("That is not your present password.", { field: "current" });
  const { passwordHash: old } = await db.user.findUniqueOrThrow({ where: { id } });
  if (old === null) throw new Problem("This account has no password.");
  await throttle(platform, [{ name: "password change", key: id, tries: 5, minutes: 15 }], async () => {
    if (!(await passwordMatches(old, current))) throw wrong;
  });
  const passwordHash = await hashPassword(password);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    // An admin may have set another in the meantime, to shut this very person out.
    const { count } = await tx.user.updateMany({ where: { id, passwordHash: old }, data: { passwordHash } });
    if (count === 0) throw wrong;
    await tx.session.deleteMany({ where: { userId: id, id: { not: sessionId } } });
    await tx.accountLink.deleteMany({ where: { userId: id } });
    await auditOwn(tx, at, actor, "user.password", "Changed their own password");
  });
}
