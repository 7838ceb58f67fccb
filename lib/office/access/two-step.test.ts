import { expect, test } from "vitest";
import { adminSettings, install, right } from "@/testing/access";
import { codeAt } from "@/testing/authenticator";
import { dumpDatabase } from "@/testing/dump";
import { requireTwoStep } from "./access-policy";
import { confirmIdentity, proofNeeded } from "./confirm-identity";
import { addUser, resetTwoStep } from "./manage-users";
import { passSecondStep } from "./pass-second-step";
import { CODE_SECONDS, findSession, findStaff, RECENT_MINUTES } from "./sessions";
import { signInWithPassword } from "./sign-in-with-password";
import { beginEnrolment, finishEnrolment, renewRecoveryCodes, turnOffTwoStep } from "./two-step";

async function enrolled() {
  const { platform, time } = await install("sandbox", adminSettings);
  // Codes keep real time, however far the calendar has moved.
  await platform.db.installation.updateMany({ data: { calendarOffsetDays: 400 } });
  const signIn = (given = right) => signInWithPassword(platform, given);
  const [session, elsewhere] = [await signIn(), await signIn()];
  const mere = (await findStaff(platform, session))!;
  await expect(requireTwoStep(platform, mere, { required: true })).rejects.toThrow("yourself first");
  const { secret } = await beginEnrolment(platform, mere, session);
  const code = (steps = 0) => codeAt(secret, time.now + steps * 30_000);
  await expect(finishEnrolment(platform, mere, { code: code() }, elsewhere)).rejects.toThrow("no longer open");
  await expect(finishEnrolment(platform, mere, { code: "12345" }, session)).rejects.toMatchObject({ field: "code" });
  const { codes } = await finishEnrolment(platform, mere, { code: code() }, session);
  expect([await findStaff(platform, session), await findSession(platform, elsewhere)]).toEqual([mere, null]);
  const pass = async (typed: string) => {
    const id = await signIn();
    await passSecondStep(platform, id, typed);
    return id;
  };
  return { platform, time, mere, session, secret, codes, code, signIn, pass };
}

test("a password alone opens nothing, and each code and recovery code works once", async () => {
  expect(codeAt("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", 59_000), "RFC 6238's own example").toBe("287082");
  const { platform, time, mere, secret, codes, code, signIn, pass } = await enrolled();
  const half = await signIn();
  expect([await findStaff(platform, half), (await findSession(platform, half))?.owed]).toEqual([null, "code"]);
  await expect(pass(code())).rejects.toThrow("has been used");

  time.now += CODE_SECONDS * 1000;
  await expect(passSecondStep(platform, half, code())).rejects.toThrow("expired");
  await expect(pass(code(2))).rejects.toThrow("not right");
  const slow = await pass(code(-1).replace(/^.../, " $& "));
  const race = await Promise.allSettled([pass(code()), pass(code())]);
  expect(race.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  time.now += CODE_SECONDS * 1000;
  expect(await findStaff(platform, slow)).toEqual(mere);

  const typed = ` ${codes[0]!.toUpperCase().replaceAll("-", " ").replaceAll("0", "O")}\n`;
  expect(await findStaff(platform, await pass(typed))).toEqual(mere);
  await expect(pass(codes[0]!)).rejects.toThrow("has been used");
  const fresh = await renewRecoveryCodes(platform, mere);
  await expect(pass(codes[1]!)).rejects.toThrow("not right");
  await pass(fresh.codes[1]!);

  const stored = await dumpDatabase(platform.pool);
  const secrets = [secret, ...fresh.codes, ...fresh.codes.map((each) => each.replaceAll("-", ""))];
  expect(secrets.filter((each) => stored.includes(each))).toEqual([]);
});

test("guesses are limited across sign-ins, and the owner's recovery codes still work", async () => {
  const { time, codes, code, pass } = await enrolled();
  time.now += 30_000;
  const guesses = Array.from({ length: 4 }, () => pass("guess").catch((error) => error.message));
  expect((await Promise.all(guesses)).join()).not.toContain("Too many");
  await expect(pass("guess")).rejects.toThrow("not right");
  await expect(pass(code())).rejects.toThrow("Too many attempts");
  await pass(codes[0]!);
});

test("once it is required, a user without it can only enrol, and a reset leads back there", async () => {
  const { platform, time, mere, session, signIn } = await enrolled();
  const hemi = { ...right, email: "hemi@example.test" };
  const { id } = await addUser(platform, mere, { ...hemi, name: "Hemi", role: "staff" });
  const his = await signIn(hemi);
  const staff = (await findStaff(platform, his))!;
  await requireTwoStep(platform, mere, { required: true });
  expect([await findStaff(platform, his), (await findSession(platform, his))?.owed]).toEqual([null, "enrolment"]);
  const { secret } = await beginEnrolment(platform, staff, his);
  await finishEnrolment(platform, staff, { code: codeAt(secret, time.now) }, his);
  expect(await findStaff(platform, his)).toEqual(staff);
  await expect(turnOffTwoStep(platform, staff, his)).rejects.toThrow("requires");

  await expect(resetTwoStep(platform, mere, { id: mere.id })).rejects.toThrow("your own");
  await resetTwoStep(platform, mere, { id });
  expect(await findSession(platform, his)).toBeNull();
  expect((await findSession(platform, await signIn(hemi)))?.owed).toBe("enrolment");

  await requireTwoStep(platform, mere, { required: false });
  const half = await signIn();
  await turnOffTwoStep(platform, mere, session);
  expect([await findSession(platform, half), await findStaff(platform, await signIn())]).toEqual([null, mere]);
});

test("a sign-in is recent for a while, and again after the password and a code", async () => {
  const { platform, time, session, code, pass } = await enrolled();
  const other = await pass(code(1));
  const recent = async (id = session) => (await findSession(platform, id))!.recent;
  time.now += RECENT_MINUTES * 60_000 - 1;
  expect(await recent()).toBe(true);
  time.now += 1;
  expect(await proofNeeded(platform, session)).toEqual({ password: true, code: true, provider: null });
  const confirm = (password: string, typed: string) => confirmIdentity(platform, session, { password, code: typed });
  await expect(confirm("not it", code())).rejects.toMatchObject({ field: "password" });
  await expect(confirm(right.password, "")).rejects.toMatchObject({ field: "code" });
  expect(await recent()).toBe(false);
  await confirm(right.password, code());
  expect([await recent(), await recent(other)]).toEqual([true, false]);
});
