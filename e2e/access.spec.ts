import { withConnection } from "@/lib/platform/postgres/connect";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, signIn, signInWithPassword, startRegistering, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

test("a visitor gets nothing until they sign in, and then lands where they were going", async ({ page }) => {
  const routes = ["names?q=kea", "whois/kea.nz", "customers", "handles", "operations/1", "domains/kea.nz/renewal"];
  for (const route of routes) expect((await page.request.get(`/api/${route}`)).status(), route).toBe(401);
  for (const path of ["/", "/find", "/register", "/transfer-in", "/operations", "/sandbox", "/domains?q=rimu"]) {
    await page.goto(path);
    await expect(page.getByRole("heading", { level: 1 }), path).toHaveText("Sign in");
  }
  await page.getByRole("button", { name: "Sign in as Billing" }).click();
  await expect(page).toHaveURL("/domains?q=rimu");

  await page.goto("/sign-in?next=//elsewhere.invalid/page");
  await expect(page.getByRole("navigation", { name: "Main" })).toBeVisible();
});

test("signing out revokes the cookie, and signing out everywhere ends other browsers' too", async ({
  page,
  browser,
  baseURL,
}) => {
  const signOut = async (name: string) => {
    await page.getByRole("button", { name: "Account" }).click();
    await page.getByRole("menuitem", { name, exact: true }).click();
    await expect(page).toHaveURL("/sign-in");
  };
  const other = await (await browser.newContext({ baseURL })).newPage();
  await signIn(other, "Billing");
  await signIn(page, "Billing");
  const cookies = await page.context().cookies();
  await signOut("Sign out");
  await page.context().addCookies(cookies);
  expect((await page.request.get("/api/customers")).status()).toBe(401);
  expect((await other.request.get("/api/customers")).status()).toBe(200);

  await signIn(page, "Billing");
  await signOut("Sign out everywhere");
  expect((await other.request.get("/api/customers")).status()).toBe(401);
  await other.context().close();
});

for (const role of ["Billing", "Read-only"] as const) {
  test(`${role} can look, and is offered no change to a domain`, async ({ page }) => {
    await signIn(page, role);
    await page.goto("/domains/rimubooks.co.nz");
    await expect(page.getByRole("region", { name: "Contacts" })).toBeVisible();
    await expect(page.getByRole("button", { name: "Renew" })).toHaveCount(0);
    await expect(page.getByRole("link", { name: "Transfer in" })).toHaveCount(0);
    await page.goto("/find?q=tui");
    await expect(page.getByRole("listitem", { name: "tui.nz" })).toContainText("Available");
    await expect(page.getByRole("link", { name: "Register" })).toHaveCount(0);
    await page.goto("/sandbox");
    await expect(page.getByRole("region", { name: "Faults" })).toBeVisible();
    await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
    await page.goto("/register?name=tui.nz");
    await expect(page.getByRole("heading", { name: "Your role cannot open that page" })).toBeVisible();
  });
}

test("an action checks the session and the role itself, and the form survives both", async ({
  page,
  context,
  dataDir,
}) => {
  const name = newName();
  await signIn(page);
  const button = await startRegistering(page, name);
  await withConnection(databaseUrlOf(dataDir), (db) =>
    db.query(`DELETE FROM "Session" WHERE "userId" IN (SELECT id FROM "User" WHERE email = 'staff@sandbox.invalid')`),
  );
  await button.click();
  await expect(notice(page, "You have been signed out")).toBeVisible();

  const tab = await context.newPage();
  await signIn(tab, "Read-only");
  await button.click();
  await expect(notice(page, "The Read-only role cannot do this")).toBeVisible();
  expect(await registryOf(dataDir).details(name)).toBeUndefined();

  await context.clearCookies();
  await signIn(tab, "Admin");
  await button.click();
  await expect(notice(page, `${name} is registered`)).toBeVisible();
});

test("a live portal takes a password, limits guesses, and has no sandbox", async ({
  page,
  newPortal,
  allowConsoleError,
}) => {
  allowConsoleError(/status of 404.*\/sandbox/);
  const [email, password] = ["mere@example.test", "kōwhai in flower"];
  const portal = await newPortal({ env: { REHITA_ADMIN_EMAIL: email, REHITA_ADMIN_PASSWORD: password } });
  await portal.start(["start", "--live"]);
  await signIn(page, "Staff");
  const sandboxPage = page.url();

  await page.goto(`${portal.url}/find`);
  await expect(page.getByRole("button", { name: /^Sign in/ })).toHaveCount(1);
  await signInWithPassword(page, email, "not the password");
  await expect(notice(page, "do not match an account")).toBeVisible();
  await expect(page.getByLabel("Email")).toHaveValue(email);
  await expectAccessible(page, "a refused sign-in");
  await signInWithPassword(page, email, password);
  await expect(page.getByRole("main")).toContainText("No registry is connected yet");
  await expectAccessible(page, "a portal with no registry");
  await expect(page.getByRole("link", { name: "Sandbox" })).toHaveCount(0);
  await expect(page.getByRole("region", { name: "Sandbox notice" })).toHaveCount(0);
  expect((await visit(page, "/sandbox")).status()).toBe(404);

  // Two portals on one host keep their own cookies.
  await page.goto(sandboxPage);
  await expect(page.getByRole("button", { name: "Account: Sandbox staff" })).toBeVisible();

  await page.context().clearCookies();
  await page.goto(`${portal.url}/sign-in`);
  for (const guess of ["two", "three", "four", "five", password]) {
    await signInWithPassword(page, email, guess);
    await expect(page.getByLabel("Password")).toBeEmpty();
  }
  await expect(notice(page, "Too many attempts")).toBeVisible();
  expect(portal.run.stdout + portal.run.stderr).not.toContain(password);
});
