import type { Role } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isLoopback, offersOneClick, oneClickEmail } from "./one-click";
import { startSession } from "./sessions";

/** One-click sign-in. `host` is the request's Host header: another name for this machine may be anybody's. */
export async function signInAsRole(platform: Platform, role: Role, host: string): Promise<string> {
  if (!(await offersOneClick(platform)) || !isLoopback(host.replace(/:\d+$/, ""))) {
    throw new Problem("One-click sign-in works only in a sandbox opened at localhost. Use a password.");
  }
  const user = await platform.db.user.findUnique({
    where: { email: oneClickEmail(role), passwordHash: null, disabledAt: null },
  });
  if (!user) throw new Problem("That sandbox account has been disabled.");
  return startSession(platform, user);
}
