import type { Platform } from "@/lib/platform/platform";
import { offersOneClick, oneClickEmail } from "./one-click";
import { hashPassword, newPassword } from "./passwords";
import { roleNames, roles } from "./roles";

interface FirstAccounts {
  oneClick: boolean;
  /** The admin that this call made. The password is here only if the portal chose it, and is never known again. */
  created?: { email: string; password?: string };
}

const GENERATED_EMAIL = "admin@rehita.localhost";

/** Sees that somebody can sign in. It runs at every start, and never changes an account that exists. */
export async function ensureFirstAccounts(platform: Platform): Promise<FirstAccounts> {
  const { config, db, clock } = platform;
  if (await offersOneClick(platform)) {
    await db.user.createMany({
      data: roles.map((role) => ({
        email: oneClickEmail(role),
        name: `Sandbox ${roleNames[role].toLowerCase()}`,
        role,
        createdAt: clock.real(),
      })),
      skipDuplicates: true,
    });
    return { oneClick: true };
  }

  const email = config.firstAdmin?.email.toLowerCase() ?? GENERATED_EMAIL;
  const existing = await db.user.count({
    where: config.firstAdmin ? { email } : { role: "admin", passwordHash: { not: null } },
  });
  if (existing > 0) return { oneClick: false };

  const password = config.firstAdmin?.password ?? newPassword();
  const { count } = await db.user.createMany({
    data: { email, name: "Admin", role: "admin", passwordHash: await hashPassword(password), createdAt: clock.real() },
    skipDuplicates: true,
  });
  // Another process, starting at the same moment, made it first.
  if (count === 0) return { oneClick: false };
  return { oneClick: false, created: config.firstAdmin ? { email } : { email, password } };
}
