import * as oidc from "openid-client";
import { z } from "zod";
import { networkOf } from "@/lib/platform/abuse/client-address";
import { type Allowance, isTooManyTries, spend } from "@/lib/platform/abuse/limit";
import type { SsoProvider } from "@/lib/platform/config";
import type { User } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { auditOwn } from "./audit-own";
import { markRecent } from "./confirm-identity";
import { isOneClick } from "./one-click";
import { readSession, startSession } from "./sessions";
import { checksAgain, FRESH_SECONDS, isFresh, saysIfVerified, verifiedEmail } from "./sso-claims";
import { callbackUrl, discover, readProvider } from "./sso-provider";
import { SsoRefused } from "./sso-refusals";

export const ATTEMPT_SECONDS = 10 * 60;

/** What the browser holds, sealed, while it is away at the provider. */
const attemptShape = z.object({
  issuer: z.string(),
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  next: z.string(),
  confirming: z.string().optional(),
  expiresAt: z.number(),
});
type Attempt = z.output<typeof attemptShape>;

interface Identity {
  ssoIssuer: string;
  ssoSubject: string;
  /** Only if the provider has verified it. */
  email: string | undefined;
}

interface SsoStart {
  /** The network address that it came from. */
  address: string;
  next: string;
  /** A session to make recent again, in place of starting one. */
  confirming?: string;
}

/** Gives the provider's address, and the attempt for the browser to keep in a cookie. */
export async function beginSingleSignOn(
  platform: Platform,
  { address, next, confirming }: SsoStart,
): Promise<{ url: string; attempt: string }> {
  const provider = await requireProvider(platform, address);
  const attempt: Attempt = {
    issuer: provider.issuer,
    state: oidc.randomState(),
    nonce: oidc.randomNonce(),
    verifier: oidc.randomPKCECodeVerifier(),
    next,
    confirming,
    expiresAt: platform.clock.real().getTime() + ATTEMPT_SECONDS * 1000,
  };
  const url = await askProvider(platform, async () => {
    const server = await discover(provider);
    const again: Record<string, string> = checksAgain(server.serverMetadata())
      ? { prompt: "login", max_age: String(FRESH_SECONDS) }
      : { prompt: "select_account" };
    return oidc.buildAuthorizationUrl(server, {
      redirect_uri: callbackUrl(platform.config),
      scope: "openid email",
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: "S256",
      ...(confirming && again),
    });
  });
  return { url: url.href, attempt: platform.secrets.seal(JSON.stringify(attempt)) };
}

/** Takes the query that the provider sent the browser back with. There is no new session if one was confirmed. */
export async function finishSingleSignOn(
  platform: Platform,
  given: { address: string; attempt: string; query: string },
): Promise<{ next: string; sessionId?: string }> {
  const attempt = openAttempt(platform, given.attempt);
  const query = new URLSearchParams(given.query);
  if (!attempt || query.get("state") !== attempt.state) throw new SsoRefused("expired");
  const provider = await requireProvider(platform, given.address);
  if (provider.issuer !== attempt.issuer) throw new SsoRefused("expired");
  if (query.get("error") === "access_denied") throw new SsoRefused("declined");

  const answer = new URL(`${callbackUrl(platform.config)}?${query}`);
  const { identity, fresh, timed } = await askProvider(platform, () => identify(provider, attempt, answer));
  const { next, confirming } = attempt;
  if (!confirming) {
    return { next, sessionId: await startSession(platform, await userOf(platform, identity), { viaSso: true }) };
  }
  const user = (await readSession(platform, confirming))?.user;
  // With two-step sign-in, only a code confirms.
  if (!user || user.sealedTotp) throw new SsoRefused("expired");
  if (user.ssoIssuer !== identity.ssoIssuer || user.ssoSubject !== identity.ssoSubject) throw new SsoRefused("other");
  if (!fresh) throw new SsoRefused("stale");
  const untimed = `Confirmed who they are at ${provider.name}, which did not say when it last checked them`;
  await markRecent(platform, confirming, user, timed ? undefined : untimed);
  return { next };
}

/** Each use makes us call the provider, so each is counted. */
async function requireProvider(platform: Platform, address: string): Promise<SsoProvider> {
  const provider = await readProvider(platform);
  if (!provider) throw new SsoRefused("off");
  const allowance: Allowance = { name: "single sign-on", key: networkOf(address), tries: 600, minutes: 5 };
  await spend(platform, [allowance]).catch((error: unknown) => {
    throw isTooManyTries(error) ? new SsoRefused("busy") : error;
  });
  return provider;
}

function openAttempt({ secrets, clock }: Platform, sealed: string): Attempt | undefined {
  try {
    const attempt = attemptShape.parse(JSON.parse(secrets.open(sealed)));
    return attempt.expiresAt > clock.real().getTime() ? attempt : undefined;
  } catch {
    return undefined;
  }
}

async function askProvider<T>({ log }: Platform, ask: () => Promise<T>): Promise<T> {
  try {
    return await ask();
  } catch (err) {
    const { error, cause } = err as { error?: string; cause?: { message?: string } };
    log.warn({ err, reason: error ?? cause?.message }, "Single sign-on failed");
    throw new SsoRefused("failed");
  }
}

async function identify(
  provider: SsoProvider,
  attempt: Attempt,
  answer: URL,
): Promise<{ identity: Identity; fresh: boolean; timed: boolean }> {
  const server = await discover(provider);
  const tokens = await oidc.authorizationCodeGrant(server, answer, {
    expectedState: attempt.state,
    expectedNonce: attempt.nonce,
    pkceCodeVerifier: attempt.verifier,
  });
  const claims = tokens.claims();
  if (!claims) throw new Error("The provider sent no ID token.");
  const complete = saysIfVerified(claims) || !server.serverMetadata().userinfo_endpoint;
  const said = complete ? claims : await oidc.fetchUserInfo(server, tokens.access_token, claims.sub);
  return {
    identity: { ssoIssuer: claims.iss, ssoSubject: claims.sub, email: verifiedEmail(claims.iss, said) },
    fresh: isFresh(server.serverMetadata(), claims),
    timed: claims.auth_time !== undefined,
  };
}

/** An address finds a user only once. After that the subject does, so a reassigned address opens nothing. */
async function userOf({ db, clock }: Platform, { email, ...link }: Identity): Promise<User> {
  const linked = await db.user.findUnique({ where: { ssoIssuer_ssoSubject: link } });
  if (linked?.disabledAt) throw new SsoRefused("unknown");
  if (linked) return linked;
  if (email === undefined) throw new SsoRefused("unverified");
  // Ours are all ASCII, and some other letters turn into ASCII when put in lower case.
  if (!/^[!-~]+$/.test(email)) throw new SsoRefused("unknown");

  const at = await clock.now();
  return db.$transaction(async (tx) => {
    const [user] = await tx.user.updateManyAndReturn({
      where: {
        email: email.toLowerCase(),
        disabledAt: null,
        OR: [{ ssoIssuer: null }, { ssoIssuer: { not: link.ssoIssuer } }],
      },
      data: link,
    });
    if (!user || isOneClick(user)) throw new SsoRefused("unknown");
    await tx.accountLink.deleteMany({ where: { userId: user.id, purpose: "invitation" } });
    const summary = `Linked their account to single sign-on at ${link.ssoIssuer}`;
    await auditOwn(tx, at, user, "user.singleSignOn", summary);
    return user;
  });
}
