import type { Role, User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { isSandbox } from "@/lib/platform/sandbox";

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** One-click sign-in asks for no password, so it exists only where nobody else can reach it and nothing is real. */
export async function offersOneClick({ config, db }: Platform): Promise<boolean> {
  if (!isLoopback(config.host) || config.publicUrl || config.firstAdmin) return false;
  return isSandbox({ db });
}

export function oneClickEmail(role: Role): string {
  return `${role.toLowerCase()}@sandbox.invalid`;
}

export function isOneClick({ email, role, passwordHash }: User): boolean {
  return passwordHash === null && email === oneClickEmail(role);
}
