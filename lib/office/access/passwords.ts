import { randomBytes } from "node:crypto";
import { hash, verify } from "@node-rs/argon2";

// A macron may arrive composed from one keyboard and decomposed from another.
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize("NFKC"));
}

/** Does the same work when there is no hash, so that timing does not tell who has an account. */
export async function passwordMatches(passwordHash: string | null | undefined, password: string): Promise<boolean> {
  if (passwordHash) return verify(passwordHash, password.normalize("NFKC"));
  await hashPassword(password);
  return false;
}

export function newPassword(): string {
  return randomBytes(15).toString("base64url");
}
