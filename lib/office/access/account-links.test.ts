import { expect } from "vitest";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Portal } from "@/lib/registry/operations/portal";
import { adminSettings, install } from "@/testing/access";
import { dumpDatabase } from "@/testing/dump";
import { staff, test } from "@/testing/fixtures";
import { deliverMail, linkIn } from "@/testing/mail";
import { choosePassword, INVITATION_DAYS, mailPasswordReset, readLink, RESET_MINUTES } from "./account-links";
import { invitationInput, inviteAgain, inviteUser } from "./invite-user";
import { listUsers, setUserAccess } from "./manage-users";
import { findSession, findStaff } from "./sessions";
import { signInWithPassword } from "./sign-in-with-password";

const [email, address] = ["mere@example.nz", "192.0.2.1"];
const invitation = invitationInput.parse({ name: "Mere", email: "Mere@Example.nz", role: "billing" });
const signIn = (portal: Portal, password: string) => signInWithPassword(portal, { email, password, address });
const choose = (portal: Portal, token: string, password = "kererū in the kōwhai") =>
  choosePassword(portal, address, { token, password, again: password });

test("invitations and resets are mailed, stored as hashes, work once and expire", async ({
  portal,
  sandbox,
  clock,
}) => {
  portal.config.publicUrl = "https://domains.example";
  const mailed = async (to = email) => (await deliverMail(portal, sandbox, to)).map(linkIn);
  const newest = async () => (await mailed())[0]!.replace("https://domains.example/sign-in/password/", "");
  const dead = (token: string) => expect(choose(portal, token)).rejects.toThrow("used, or has expired");

  const mere = await inviteUser(portal, staff, invitation);
  await expect(inviteUser(portal, staff, invitation)).rejects.toMatchObject({ field: "email" });
  await expect(signIn(portal, "")).rejects.toThrow("do not match");
  const late = await newest();
  expect(await readLink(portal, late)).toMatchObject({ purpose: "invitation", user: { email } });
  clock.pass((INVITATION_DAYS * DAY_MS) / 1000);
  await dead(late);
  await mailPasswordReset(portal, address, { email });
  expect(await mailed(), "a reset does not revive an invitation").toHaveLength(1);

  await inviteAgain(portal, staff, mere);
  const replaced = await newest();
  await inviteAgain(portal, staff, mere);
  const token = await newest();
  expect(await dumpDatabase(portal.pool, portal.secrets)).not.toContain(token);
  await dead(replaced);
  const tries = await Promise.allSettled([choose(portal, token), choose(portal, token)]);
  expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  const session = await signIn(portal, "kererū in the kōwhai");
  expect(await findStaff(portal, session)).toMatchObject({ role: "billing" });
  expect(await listUsers(portal)).toMatchObject([{ invited: false }]);
  await expect(inviteAgain(portal, staff, mere)).rejects.toThrow("not waiting");

  await mailPasswordReset(portal, address, { email: "nobody@example.nz" });
  expect(await mailed("nobody@example.nz")).toEqual([]);
  await Promise.all([1, 2, 3, 4, 5].map(() => mailPasswordReset(portal, address, { email: "MERE@example.nz" })));
  const links = (await mailed()).map((link) => link.split("/").at(-1)!);
  expect(links).toHaveLength(3 + 3);
  await portal.db.user.updateMany({ data: { sealedTotp: portal.secrets.seal("AAAA") } });
  await choose(portal, links[0]!, "a second password");
  await dead(links[1]!);
  expect(await findSession(portal, session)).toBeNull();
  expect((await findSession(portal, await signIn(portal, "a second password")))?.owed).toBe("code");

  await mailPasswordReset(portal, address, { email });
  const slow = await newest();
  clock.pass(RESET_MINUTES * 60);
  await dead(slow);
  await mailPasswordReset(portal, address, { email });
  const withdrawn = await newest();
  await setUserAccess(portal, staff, { ...mere, disabled: true });
  await mailPasswordReset(portal, address, { email });
  await setUserAccess(portal, staff, { ...mere, disabled: false });
  expect(await newest()).toBe(withdrawn);
  await dead(withdrawn);
});

test("a live portal with no public address mails no link, and says why", async () => {
  const { platform } = await install("live", { ...adminSettings, SMTP_URL: "smtp://127.0.0.1:1" });
  await expect(inviteUser(platform, staff, invitation)).rejects.toThrow("REHITA_URL");
  await expect(mailPasswordReset(platform, address, { email: "mere@example.test" })).rejects.toThrow("Ask an admin");
  expect([await platform.db.user.count(), await platform.db.outboxCall.count()]).toEqual([1, 0]);
});
