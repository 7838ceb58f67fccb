import { expect } from "vitest";
import type { Portal } from "@/lib/registry/operations/portal";
import { staff, test } from "@/testing/fixtures";
import { changeOwnPassword, ownPasswordInput } from "./change-own-password";
import { ensureFirstAccounts } from "./ensure-first-accounts";
import { addUser, editUser, listUsers, newUserInput, setUserAccess, setUserPassword } from "./manage-users";
import { findStaff } from "./sessions";
import { signInWithPassword } from "./sign-in-with-password";

const password = "kererū in the kōwhai";
const add = (portal: Portal, name: string, role = "admin") =>
  addUser(portal, staff, newUserInput.parse({ name, email: ` ${name}@Example.nz`, role, password }));
const signIn = (portal: Portal, given = password) =>
  signInWithPassword(portal, { email: "mere@example.nz", password: given, address: "" });

test("a role applies at once, and disabling or a new password ends sessions for good", async ({ portal }) => {
  const { id } = await add(portal, "Mere", "staff");
  await expect(add(portal, "MERE")).rejects.toMatchObject({ field: "email" });
  const first = await signIn(portal);
  await editUser(portal, staff, { id, name: "Mere", role: "readOnly" });
  expect((await findStaff(portal, first))?.role).toBe("readOnly");

  await setUserAccess(portal, staff, { id, disabled: true });
  await expect(signIn(portal)).rejects.toThrow("do not match");
  await setUserAccess(portal, staff, { id, disabled: false });
  expect(await findStaff(portal, first)).toBeNull();

  const second = await signIn(portal);
  await setUserPassword(portal, staff, { id, password: "set by an admin" });
  expect(await findStaff(portal, second)).toBeNull();

  const [here, elsewhere] = [await signIn(portal, "set by an admin"), await signIn(portal, "set by an admin")];
  const mere = (await findStaff(portal, here))!;
  const change = (current: string) =>
    changeOwnPassword(portal, mere, { current, password: "her very own", again: "her very own" }, here);
  await expect(change(password)).rejects.toMatchObject({ field: "current" });
  await change("set by an admin");
  expect([await findStaff(portal, here), await findStaff(portal, elsewhere)]).toEqual([mere, null]);
  await signIn(portal, "her very own");
  expect(ownPasswordInput.safeParse({ current: "x", password, again: "other" }).error?.issues[0]?.path).toEqual([
    "again",
  ]);

  const entries = await portal.db.auditEntry.findMany({
    where: { event: { not: "user.signIn" } },
    orderBy: { id: "asc" },
  });
  expect(entries.map(({ event }) => event.slice(5))).toEqual([
    "add",
    "update",
    "disable",
    "enable",
    "password",
    "password",
  ]);
  expect(JSON.stringify([entries, await listUsers(portal)])).not.toMatch(/kererū|by an admin|very own|argon2/);
});

test("an admin who can sign in always remains", async ({ portal }) => {
  await ensureFirstAccounts(portal);
  const exposed = { ...portal, config: { ...portal.config, host: "0.0.0.0" } };
  await add(portal, "Hemi", "staff");
  const made = await ensureFirstAccounts(exposed);
  expect(made.created?.password).toBeTruthy();

  // The one-click admin cannot sign in here, and so does not count.
  const { id } = await portal.db.user.findUniqueOrThrow({ where: { email: made.created!.email } });
  const mere = await add(portal, "Mere");
  await expect(setUserAccess(exposed, { id, name: "Admin" }, { id, disabled: true })).rejects.toThrow("your own");
  const outcomes = await Promise.allSettled([
    editUser(exposed, staff, { id, name: "Admin", role: "staff" }),
    setUserAccess(exposed, staff, { id: mere.id, disabled: true }),
  ]);
  expect(outcomes.flatMap((each) => (each.status === "rejected" ? each.reason.message : []))).toEqual([
    expect.stringContaining("last admin"),
  ]);
  const admins = (await listUsers(portal)).filter((user) => user.role === "admin" && !user.disabled && !user.oneClick);
  expect(admins).toHaveLength(1);
});
