import { createHash, randomInt } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import { throttle } from "@/lib/platform/abuse/limit";
import type { User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { auditOwn } from "./audit-own";

const STEP_MS = 30_000;
const RECOVERY_CODES = 10;
const RECOVERY_LENGTH = 16;
/** Without the letters that look like digits. */
const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What an authenticator reads from the QR code. */
export function totpUri(secret: string, issuer: string, email: string): string {
  return new TOTP({ secret, issuer, label: email }).toString();
}

function tidy(typed: string): string {
  return typed
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s\p{Pd}\p{Cf}]/gu, "");
}

/** The 30-second step to which a code belongs, allowing for a clock that is one step out. */
export function stepOf(secret: string, typed: string, now: Date): number | undefined {
  const token = tidy(typed);
  if (!/^\d{6}$/.test(token)) return undefined;
  const drift = new TOTP({ secret }).validate({ token, timestamp: now.getTime(), window: 1 });
  return drift === null ? undefined : Math.floor(now.getTime() / STEP_MS) + drift;
}

/** Eighty random bits need no slow hash, and no key that a rotation would change. */
function hashRecoveryCode(userId: string, typed: string): string {
  const code = tidy(typed).replaceAll("o", "0").replace(/[il]/g, "1");
  return createHash("sha256").update(`${userId} ${code}`).digest("hex");
}

export function newRecoveryCodes(userId: string): { codes: string[]; recoveryHashes: string[] } {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
  const codes = Array.from({ length: RECOVERY_CODES }, () =>
    Array.from({ length: RECOVERY_LENGTH / 4 }, group).join("-"),
  );
  return { codes, recoveryHashes: codes.map((code) => hashRecoveryCode(userId, code)) };
}

export function wrongCode(): Problem {
  return new Problem("That code is not right. Type the one that your app shows now, and check the phone's clock.", {
    field: "code",
  });
}

/** Takes an authenticator's code or a recovery code, once, or throws. */
export async function spendCode(platform: Platform, user: User, typed: string): Promise<void> {
  const { sealedTotp } = user;
  if (!sealedTotp) throw new Problem("Two-step sign-in is not set up for this account.");
  if (tidy(typed) === "") throw new Problem("Enter a code.", { field: "code" });
  // With the secret in the key, somebody whose two-step sign-in was reset starts afresh.
  const key = `${user.id} ${sealedTotp}`;
  if (tidy(typed).length === RECOVERY_LENGTH) {
    const allowances = [{ name: "recovery codes", key, tries: 5, minutes: 15 }];
    return throttle(platform, allowances, () => spendRecoveryCode(platform, user, typed));
  }
  const allowances = [
    { name: "second step", key, tries: 5, minutes: 15 },
    { name: "second step in a day", key, tries: 30, minutes: 24 * 60 },
  ];
  return throttle(platform, allowances, async () => {
    const step = stepOf(platform.secrets.open(sealedTotp), typed, platform.clock.real());
    if (step === undefined) throw wrongCode();
    const { count } = await platform.db.user.updateMany({
      where: { id: user.id, sealedTotp, totpStep: { lt: step } },
      data: { totpStep: step },
    });
    if (count === 0) throw new Problem("That code has been used. Wait for the next one.", { field: "code" });
  });
}

async function spendRecoveryCode({ db, clock }: Platform, user: User, typed: string): Promise<void> {
  const hash = hashRecoveryCode(user.id, typed);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const spent = await tx.$executeRaw`
      UPDATE "User" SET "recoveryHashes" = array_remove("recoveryHashes", ${hash})
      WHERE id = ${user.id}::uuid AND ${hash} = ANY("recoveryHashes")`;
    if (spent === 0) throw new Problem("That recovery code is not right, or has been used.", { field: "code" });
    await auditOwn(tx, at, user, "user.recoveryCode", "Used a recovery code");
  });
}
