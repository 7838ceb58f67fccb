import { networkOf } from "@/lib/platform/abuse/client-address";
import { throttle } from "@/lib/platform/abuse/limit";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { passwordMatches } from "./passwords";
import { startSession } from "./sessions";

interface PasswordSignIn {
  email: string;
  password: string;
  /** The network address that it came from. */
  address: string;
}

/** Gives the new session's id. */
export async function signInWithPassword(platform: Platform, given: PasswordSignIn): Promise<string> {
  const email = given.email.replaceAll("\0", "").trim().toLowerCase();
  const network = networkOf(given.address);
  // The tight limit is per address, so that a stranger's few guesses do not lock the owner out.
  const allowances = [
    { name: "sign-in by account and address", key: `${email} ${network}`, tries: 5, minutes: 15 },
    { name: "sign-in by address", key: network, tries: 100, minutes: 15 },
    { name: "sign-in by account", key: email, tries: 20, minutes: 15 },
  ];
  return throttle(platform, allowances, async () => {
    const user = await platform.db.user.findUnique({ where: { email, disabledAt: null } });
    const matches = await passwordMatches(user?.passwordHash, given.password);
    if (!user || !matches) throw new Problem("That email address and password do not match an account.");
    return startSession(platform, user);
  });
}
