import { createHmac } from "node:crypto";
import { labelOf } from "@/lib/office/tokens/manage-tokens";
import { isTooManyTries, spend } from "@/lib/platform/abuse/limit";
import type { Actor } from "@/lib/platform/audit";
import type { ApiToken, Role } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { hashToken } from "@/lib/platform/tokens";

/** A program with a token. The id is the token's. */
export interface Caller extends Actor {
  id: string;
  role: Role;
  /** A hash that only the token's holder can make, so that it gives away no UDAI and meets no other caller's. */
  fingerprint(text: string): string;
}

const LAST_USE_STEP_MS = 60_000;

function unauthorised(detail: string): Problem {
  return new Problem(detail, { code: "unauthorised", headers: { "WWW-Authenticate": 'Bearer realm="Rehita"' } });
}

async function countRequest(platform: Platform, { id, requestsPerMinute, lastUsedAt }: ApiToken): Promise<void> {
  const now = platform.clock.real();
  if (!lastUsedAt || now.getTime() - lastUsedAt.getTime() >= LAST_USE_STEP_MS) {
    await platform.db.apiToken.update({ where: { id }, data: { lastUsedAt: now } });
  }
  try {
    await spend(platform, [{ name: "API requests", key: id, tries: requestsPerMinute, minutes: 1 }]);
  } catch (error) {
    if (!isTooManyTries(error)) throw error;
    const limit = spellNumber(requestsPerMinute);
    throw new Problem(`This token's limit is ${limit} a minute. An admin can raise it.`, {
      code: "too-many-requests",
      headers: error.headers,
    });
  }
}

/** The token is read on every request, so that revoking it takes effect at once. Cookies count for nothing here. */
export async function admitCaller(platform: Platform, { headers }: Request): Promise<Caller> {
  const secret = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  if (!secret) throw unauthorised("Send a token in the header `Authorization: Bearer TOKEN`.");
  const token = await platform.db.apiToken.findUnique({ where: { tokenHash: hashToken(secret) } });
  if (!token) throw unauthorised("This is not one of the portal's tokens.");
  if (token.revokedAt) throw unauthorised("This token has been revoked.");
  await countRequest(platform, token);
  return {
    id: token.id,
    name: labelOf(token),
    role: token.role,
    fingerprint: (text) => createHmac("sha256", secret).update(text).digest("hex"),
  };
}
