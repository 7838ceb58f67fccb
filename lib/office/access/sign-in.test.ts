import { describe, expect, test } from "vitest";
import { adminSettings, install, right } from "@/testing/access";
import { ensureFirstAccounts } from "./ensure-first-accounts";
import { roles } from "./roles";
import { endSession, findStaff, revokeSessions, SESSION_SECONDS } from "./sessions";
import { signInAsRole } from "./sign-in-as-role";
import { signInWithPassword } from "./sign-in-with-password";

const wrong = { ...right, password: "not the password" };

describe("the first accounts", () => {
  test("a sandbox on loopback gets one for each role, with no password", async () => {
    const { platform, first } = await install("sandbox");
    expect(first).toEqual({ oneClick: true });
    expect(await ensureFirstAccounts(platform)).toEqual({ oneClick: true });
    for (const role of roles) {
      expect(await findStaff(platform, await signInAsRole(platform, role, "localhost:3000"))).toMatchObject({ role });
    }
    const blank = { ...right, email: "admin@sandbox.invalid", password: "" };
    await expect(signInWithPassword(platform, blank)).rejects.toThrow("do not match");
    await expect(signInAsRole(platform, "admin", "localhost.example.test:3000")).rejects.toThrow("Use a password");
  });

  test.each([
    ["a live portal", "live", {}],
    ["a sandbox on every interface", "sandbox", { HOST: "0.0.0.0" }],
    ["a sandbox with a public address", "sandbox", { REHITA_URL: "https://domains.example" }],
  ] as const)("%s gets an admin whose password is given once", async (_, mode, settings) => {
    const { platform, first } = await install(mode, settings);
    expect(first.oneClick).toBe(false);
    const { email, password } = first.created!;
    const session = await signInWithPassword(platform, { ...right, email, password: password! });
    expect(await findStaff(platform, session)).toMatchObject({ role: "admin" });
    expect(await ensureFirstAccounts(platform)).toEqual({ oneClick: false });
    await expect(signInAsRole(platform, "admin", "localhost")).rejects.toThrow("Use a password");
  });

  test("the settings make an admin, and never reset its password", async () => {
    const { platform, first } = await install("sandbox", adminSettings);
    expect(first).toEqual({ oneClick: false, created: { email: right.email } });
    expect((await platform.db.user.findFirstOrThrow()).passwordHash).toMatch(/^\$argon2id\$/);
    await ensureFirstAccounts({ ...platform, config: { ...platform.config, firstAdmin: wrong } });
    await expect(signInWithPassword(platform, wrong)).rejects.toThrow("do not match");
  });

  test("a one-click session ends when the sandbox is opened to others", async () => {
    const { platform } = await install("sandbox");
    const session = await signInAsRole(platform, "admin", "[::1]:3000");
    expect(await findStaff({ ...platform, config: { ...platform.config, host: "0.0.0.0" } }, session)).toBeNull();
  });
});

describe("signing in with a password", () => {
  test("takes the address in any case, and a macron composed or not", async () => {
    const { platform } = await install("live", adminSettings);
    const typed = { ...right, email: " MERE@example.test ", password: right.password.normalize("NFD") };
    expect(await findStaff(platform, await signInWithPassword(platform, typed))).toMatchObject({ email: right.email });
  });

  test("answers an unknown account as it does a wrong password", async () => {
    const { platform } = await install("live", adminSettings);
    const refusal = (given: typeof right) => signInWithPassword(platform, given).catch((error) => error.message);
    expect(await refusal({ ...right, email: "nobody\0@example.test" })).toBe(await refusal(wrong));
  });

  test("allows five guesses from one address, even made at once, and lets the owner in from another", async () => {
    const { platform } = await install("live", adminSettings);
    const guesses = Array.from({ length: 9 }, () =>
      signInWithPassword(platform, wrong).catch((error) => error.message),
    );
    expect((await Promise.all(guesses)).filter((message) => message.includes("do not match"))).toHaveLength(5);
    await expect(signInWithPassword(platform, right)).rejects.toThrow("Try again in 15 minutes");
    await expect(signInWithPassword(platform, { ...right, address: "192.0.2.2" })).resolves.toBeTruthy();
  });

  test("limits guesses at one account from many addresses", async () => {
    const { platform } = await install("live", adminSettings);
    for (let n = 0; n < 20; n++) {
      await expect(signInWithPassword(platform, { ...wrong, address: `192.0.2.${n}` })).rejects.toThrow("do not match");
    }
    await expect(signInWithPassword(platform, { ...wrong, address: "192.0.2.99" })).rejects.toThrow("Too many");
  });

  test("does not count sign-ins that succeed", async () => {
    const { platform } = await install("live", adminSettings);
    for (let n = 0; n < 7; n++) await signInWithPassword(platform, right);
    expect(await platform.db.session.count()).toBe(7);
  });
});

describe("a session", () => {
  test("ends alone on signing out, and with the rest when revoked", async () => {
    const { platform } = await install("live", adminSettings);
    const [here, there] = [await signInWithPassword(platform, right), await signInWithPassword(platform, right)];
    await endSession(platform, here);
    expect(await findStaff(platform, here)).toBeNull();
    await revokeSessions(platform, (await findStaff(platform, there))!.id);
    expect(await findStaff(platform, there)).toBeNull();
  });

  test("follows the account's role, and ends when it is disabled", async () => {
    const { platform } = await install("live", adminSettings);
    const session = await signInWithPassword(platform, right);
    await platform.db.user.updateMany({ data: { role: "readOnly" } });
    expect(await findStaff(platform, session)).toMatchObject({ role: "readOnly" });
    await platform.db.user.updateMany({ data: { disabledAt: new Date() } });
    expect(await findStaff(platform, session)).toBeNull();
    await expect(signInWithPassword(platform, right)).rejects.toThrow("do not match");
  });

  test("expires by real time, whatever the sandbox's calendar does", async () => {
    const { platform, time } = await install("sandbox", adminSettings);
    const session = await signInWithPassword(platform, right);
    await platform.db.installation.updateMany({ data: { calendarOffsetDays: 400 } });
    time.now += SESSION_SECONDS * 1000 - 1;
    expect(await findStaff(platform, session)).not.toBeNull();
    time.now += 1;
    expect(await findStaff(platform, session)).toBeNull();
  });
});
