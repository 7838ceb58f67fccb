import { expect, onTestFinished, test } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { adminSettings, install, right } from "@/testing/access";
import { codeAt } from "@/testing/authenticator";
import { dumpDatabase } from "@/testing/dump";
import { startIdentityProvider } from "@/testing/identity-provider";
import { confirmIdentity, proofNeeded } from "./confirm-identity";
import { addUser, setUserAccess, unlinkSingleSignOn } from "./manage-users";
import { findSession, findStaff, RECENT_MINUTES } from "./sessions";
import { ATTEMPT_SECONDS, beginSingleSignOn, finishSingleSignOn } from "./single-sign-on";
import { checksAgain, isFresh, verifiedEmail } from "./sso-claims";
import { providerInput, readProvider, removeProvider, saveProvider } from "./sso-provider";
import { beginEnrolment, finishEnrolment } from "./two-step";

const admin = { id: null, name: "Test Admin" };
const { address } = right;

async function setUp(like?: "Entra" | "Google") {
  const { platform, time } = await install("live", { ...adminSettings, REHITA_URL: "https://domains.example" });
  const provider = await startIdentityProvider("https://domains.example/sign-in/sso/callback", like);
  onTestFinished(provider.stop);
  await saveProvider(platform, admin, providerInput.parse(provider.client));
  const kiri = await addUser(platform, admin, { ...right, email: "kiri@example.test", name: "Kiri", role: "staff" });
  provider.people.kiri = { email: "Kiri@Example.test", email_verified: true };

  /** As far as the provider's answer. `change` alters the request on its way there. */
  async function visit(account: string, confirming?: string, change: (query: URLSearchParams) => void = () => {}) {
    const { url, attempt } = await beginSingleSignOn(platform, { address, next: "/domains", confirming });
    const asked = new URL(url);
    change(asked.searchParams);
    return { address, attempt, query: await provider.logIn(asked.href, account) };
  }
  const finish = (given: Awaited<ReturnType<typeof visit>>) => finishSingleSignOn(platform, given);
  const signIn = async (account: string) => (await finish(await visit(account))).sessionId!;
  return { platform, time, provider, kiri, visit, finish, signIn };
}

test("a verified address finds an enabled user once, and the subject does from then on", async () => {
  const { platform, provider, kiri, signIn } = await setUp();
  const refused = (account: string, refusal: string) => expect(signIn(account)).rejects.toMatchObject({ refusal });
  Object.assign(provider.people, {
    unverified: { email: "kiri@example.test", email_verified: false },
    stranger: { email: "stranger@example.test", email_verified: true },
    kelvin: { email: "\u212Airi@example.test", email_verified: true },
    successor: { email: "kiri@example.test", email_verified: true },
  });
  await refused("unverified", "unverified");
  await refused("stranger", "unknown");
  await refused("kelvin", "unknown");
  await refused("", "declined");
  expect(await findStaff(platform, await signIn("kiri"))).toMatchObject({ id: kiri.id, role: "staff" });

  provider.people.kiri = { email: right.email, email_verified: true };
  expect(await findStaff(platform, await signIn("kiri"))).toMatchObject({ id: kiri.id });
  await refused("successor", "unknown");
  await setUserAccess(platform, admin, { id: kiri.id, disabled: true });
  await refused("kiri", "unknown");
  await unlinkSingleSignOn(platform, admin, kiri);
  await refused("successor", "unknown");
  await setUserAccess(platform, admin, { id: kiri.id, disabled: false });
  expect(await findStaff(platform, await signIn("successor"))).toMatchObject({ id: kiri.id });
  expect(await platform.db.user.count()).toBe(2);
});

test("an answer counts only once, in time, signed, and for this browser's state, nonce and verifier", async () => {
  const { time, provider, visit, finish } = await setUp();
  const refused = (given: Parameters<typeof finish>[0], refusal: string) =>
    expect(finish(given)).rejects.toMatchObject({ refusal });
  const [mine, theirs] = [await visit("kiri"), await visit("kiri")];
  await refused({ ...mine, query: theirs.query }, "expired");
  await refused({ ...mine, attempt: "" }, "expired");
  await refused(await visit("kiri", undefined, (query) => query.set("nonce", "another")), "failed");
  await refused(await visit("kiri", undefined, (query) => query.set("code_challenge", "A".repeat(43))), "failed");
  provider.faults.publishesOtherKey = true;
  await refused(await visit("kiri"), "failed");
  provider.faults.publishesOtherKey = false;

  expect(await finish(mine)).toEqual({ next: "/domains", sessionId: expect.any(String) });
  await refused(mine, "failed");
  time.now += ATTEMPT_SECONDS * 1000;
  await refused(theirs, "expired");
});

test("the provider confirms its own user, and does not stand in for the second step", async () => {
  const { platform, time, provider, visit, finish, signIn } = await setUp();
  const session = await signIn("kiri");
  time.now += RECENT_MINUTES * 60_000;
  expect(await proofNeeded(platform, session)).toEqual({ password: false, code: false, provider: "Kete" });
  await expect(confirmIdentity(platform, session, { password: "", code: "" })).rejects.toThrow("with Kete");
  provider.people.mere = { email: right.email, email_verified: true };
  await expect(finish(await visit("mere", session))).rejects.toMatchObject({ refusal: "other" });
  const unasked = await visit("kiri", session, (query) => ["prompt", "max_age"].forEach((name) => query.delete(name)));
  await expect(finish(unasked)).rejects.toMatchObject({ refusal: "stale" });
  expect((await findSession(platform, session))!.recent).toBe(false);
  await finish(await visit("kiri", session, (query) => expect(query.get("prompt")).toBe("login")));
  const { staff, recent } = (await findSession(platform, session))!;
  expect(recent).toBe(true);

  const { secret } = await beginEnrolment(platform, staff, session);
  await finishEnrolment(platform, staff, { code: codeAt(secret, time.now) }, session);
  expect((await findSession(platform, await signIn("kiri")))!.owed).toBe("code");
  expect(await proofNeeded(platform, session)).toEqual({ password: false, code: true, provider: null });
});

test("Entra's address counts only where its domain's owner is verified, and for one organisation", async () => {
  const { platform, provider, kiri, signIn } = await setUp("Entra");
  const email = "kiri@example.test";
  Object.assign(provider.people, { unsaid: { email }, no: { email, xms_edov: false }, zero: { email, xms_edov: "0" } });
  for (const account of ["unsaid", "no", "zero"]) {
    await expect(signIn(account), account).rejects.toMatchObject({ refusal: "unverified" });
  }
  provider.people.kiri = { email, xms_edov: true };
  expect(await findStaff(platform, await signIn("kiri"))).toMatchObject({ id: kiri.id });
  expect(verifiedEmail(provider.client.issuer, { email, xms_edov: "1" })).toBe(email);
  expect(verifiedEmail(provider.client.issuer, { email, xms_edov: true, email_verified: false })).toBeUndefined();

  const complaint = (tenant: string) =>
    providerInput.safeParse({ ...provider.client, issuer: `https://login.microsoftonline.com/${tenant}/v2.0` }).error;
  for (const shared of ["common", "Organizations", "consumers"]) expect(complaint(shared)?.message).toMatch("tenant");
  expect(complaint("0c0ffee0-0000-4000-8000-000000000000")).toBeUndefined();
});

test("Google confirms the same account with no auth_time, and the audit log says what that proved", async () => {
  const { platform, time, provider, visit, finish, signIn } = await setUp("Google");
  const session = await signIn("kiri");
  time.now += RECENT_MINUTES * 60_000;
  provider.people.mere = { email: right.email, email_verified: true };
  await expect(finish(await visit("mere", session))).rejects.toMatchObject({ refusal: "other" });
  expect((await findSession(platform, session))!.recent).toBe(false);
  await finish(await visit("kiri", session, (query) => expect(query.get("prompt")).toBe("select_account")));
  expect((await findSession(platform, session))!.recent).toBe(true);
  const { summary } = await platform.db.auditEntry.findFirstOrThrow({ where: { event: "user.confirm" } });
  expect(summary).toContain("did not say when it last checked them");
});

test("Google's word is taken only for its own addresses, and an old sign-in there confirms nothing", () => {
  const issuer = "https://accounts.google.com";
  const vouched = (email: string, hd?: string) => verifiedEmail(issuer, { email, email_verified: true, hd });
  expect(vouched("kiri@example.test", "example.test")).toBe("kiri@example.test");
  expect(vouched("kiri.example@gmail.com")).toBe("kiri.example@gmail.com");
  expect(vouched("kiri@example.test")).toBeUndefined();
  expect(checksAgain({ issuer, claims_supported: ["auth_time"] })).toBe(false);
  const token = { iss: issuer, sub: "kiri", aud: "rehita", iat: 9_000, exp: 9_600 };
  expect([8_880, 8_879].map((auth_time) => isFresh({ issuer }, { ...token, auth_time }))).toEqual([true, false]);
});

test("a provider is checked before it is stored, its secret goes to no other, and the settings win", async () => {
  const { platform, provider, signIn } = await setUp();
  const { issuer, clientId, clientSecret } = provider.client;
  const save = (change: object) =>
    saveProvider(platform, admin, providerInput.parse({ ...provider.client, ...change }));
  const session = await signIn("kiri");
  await expect(save({ issuer: `${issuer}/nowhere` })).rejects.toMatchObject({ field: "issuer" });
  await expect(save({ issuer: `${issuer}/other`, clientSecret: "" })).rejects.toMatchObject({ field: "clientSecret" });
  for (const bad of ["http://login.example", "http://localhost@login.example", "login.example", `${issuer}?a=b`]) {
    expect(providerInput.safeParse({ ...provider.client, issuer: bad }).success, bad).toBe(false);
  }
  await save({ name: "Renamed", clientSecret: "", issuer: `${issuer}/.well-known/openid-configuration` });
  expect(await readProvider(platform)).toEqual({ ...provider.client, name: "Renamed" });
  expect(await dumpDatabase(platform.pool)).not.toContain(clientSecret);
  expect(await findStaff(platform, session)).not.toBeNull();

  await removeProvider(platform, admin);
  expect(await findSession(platform, session)).toBeNull();
  await expect(signIn("kiri")).rejects.toMatchObject({ refusal: "off" });

  const settings = { REHITA_OIDC_ISSUER: issuer, REHITA_OIDC_CLIENT_ID: clientId };
  expect(() => readConfig(settings)).toThrow("must be set together");
  platform.config.ssoProvider = readConfig({ ...settings, REHITA_OIDC_CLIENT_SECRET: clientSecret }).ssoProvider;
  expect(await findStaff(platform, await signIn("kiri"))).toMatchObject({ name: "Kiri" });
  await expect(removeProvider(platform, admin)).rejects.toThrow("REHITA_OIDC_ISSUER");
  provider.stop();
  await expect(signIn("kiri")).rejects.toMatchObject({ refusal: "failed" });
});
