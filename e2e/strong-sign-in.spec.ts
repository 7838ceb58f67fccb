import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { withConnection } from "@/lib/platform/postgres/connect";
import { codeAt } from "@/testing/authenticator";
import { startIdentityProvider } from "@/testing/identity-provider";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { typeEarlyThenCut } from "./support/bad-line";
import { registryOf } from "./support/registry";
import { newName, notice, press, register, signIn, signInWithPassword } from "./support/steps";
import { type Connections, databaseUrlOf, expect, test } from "./support/test";

const title = (page: Page) => page.getByRole("heading", { level: 1 });
const question = (page: Page) => page.getByRole("dialog", { name: "Confirm that it is you" });
const sql = (dataDir: string, text: string) => withConnection(databaseUrlOf(dataDir), (db) => db.query(text));
const ageSessions = (dataDir: string) => sql(dataDir, `UPDATE "Session" SET "provenAt" = now() - interval '1 hour'`);

test.afterEach(async ({ dataDir }) => {
  await sql(dataDir, 'DELETE FROM "AccessPolicy"');
});

async function invite(page: Page, role: string) {
  const name = newName("example");
  await page.goto("/settings/users");
  await press(page, "Invite a user");
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Email").fill(`mere@${name}`);
  await page.getByRole("radio", { name: role }).check();
  await press(page, "Send invitation");
  await expect(page.getByRole("row", { name })).toContainText("Invited");
  return { name, email: `mere@${name}` };
}

async function openMailedLink(page: Page, connections: Connections, email: string, subject: RegExp) {
  await page.goto(linkIn(await waitForMail(connections, email, subject)));
}

async function choosePassword(page: Page, password: string) {
  await page.getByLabel("New password").fill(password);
  await page.getByLabel("The new one again").fill(password);
  await press(page, "Set password");
  await expect(notice(page, "Your password is set")).toBeVisible();
}

async function enrol(page: Page, look: (what: string) => Promise<void>) {
  await press(page, "Set up two-step sign-in");
  const secret = await page.getByRole("status", { name: "Set-up key" }).innerText();
  await look("scanning the code");
  await page.getByLabel("Code from the app").fill(codeAt(secret, Date.now()));
  await press(page, "Turn on");
  const codes = page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");
  await expect(codes).toHaveCount(10);
  const recovery = await codes.allInnerTexts();
  await look("the recovery codes");
  await press(page, "I have saved them");
  return { secret, recovery };
}

test("an invited admin sets up two steps, requires them of all, and still needs them after a reset", async ({
  page,
  browser,
  baseURL,
  connections,
  allowConsoleError,
}) => {
  test.slow();
  allowConsoleError(/status of 403.*\/api\//);
  await signIn(page, "Admin");
  const [mere, hemi] = [await invite(page, "Admin"), await invite(page, "Staff")];
  const his = await (await browser.newContext({ baseURL })).newPage();
  await openMailedLink(his, connections, hemi.email, /invited/);
  await choosePassword(his, "his own password");
  await his.goto("/settings/account");
  await signInWithPassword(his, hemi.email, "his own password");
  await his.getByLabel("Present password").fill("his own password");

  await openMailedLink(page, connections, mere.email, /invited/);
  const invitation = page.url();
  await press(page, "Set password");
  await expect(page.getByLabel("New password")).toHaveAccessibleDescription(/Use at least 10/);
  await expectAccessible(page, "an invitation");
  await choosePassword(page, "a first password");
  await page.goto(invitation);
  await expect(title(page)).toHaveText("This link no longer works");
  await page.goto("/settings/account");
  await signInWithPassword(page, mere.email, "a first password");
  const { secret, recovery } = await enrol(page, async () => {});
  await expect(page.getByText("You have 10 recovery codes left")).toBeVisible();
  await expectAccessible(page, "an account with two steps");
  await page.goto("/settings/sign-in");
  await press(page, "Require it");
  await page.getByRole("dialog").getByRole("button", { name: "Require it" }).click();
  await expect(page.getByRole("region", { name: "Two-step sign-in" })).toContainText("Required");

  await press(his, "Change password");
  await expect(notice(his, "An admin now requires two-step sign-in")).toBeVisible();
  expect((await his.request.get("/api/customers")).status()).toBe(403);
  await his.goto("/domains?q=rimu");
  await expect(title(his)).toHaveText("Set up two-step sign-in");
  await enrol(his, (what) => expectAccessible(his, what));
  await expect(his).toHaveURL("/domains?q=rimu");

  await page.context().clearCookies();
  await page.goto("/sign-in");
  await page.getByRole("link", { name: "Forgotten your password?" }).click();
  await expect(title(page)).toHaveText("Reset your password");
  await page.getByLabel("Email").fill(mere.email);
  await expectAccessible(page, "asking for a reset");
  await press(page, "Mail me a link");
  await expect(title(page)).toHaveText("Check your mail");
  await openMailedLink(page, connections, mere.email, /^Reset/);
  await choosePassword(page, "a second password");
  await page.goto("/settings/users");
  await signInWithPassword(page, mere.email, "a second password");
  await expect(title(page)).toHaveText("Enter your code");
  expect((await page.request.get("/api/customers")).status()).toBe(401);
  await typeEarlyThenCut(page, page.url(), () => page.getByLabel("Code").fill(codeAt(secret, 0)), "Continue");
  await press(page, "Continue");
  await expect(page.getByLabel("Code")).toHaveAccessibleDescription(/not right/);
  await expectAccessible(page, "the second step");
  await page.getByLabel("Code").fill(recovery[0]!);
  await press(page, "Continue");
  await expect(page).toHaveURL("/settings/users");

  await ageSessions(process.env.REHITA_DATA_DIR!);
  await expect(page.getByRole("row", { name: hemi.name })).toContainText("Two-step");
  await expectAccessible(page, "users with two steps");
  await press(page, `Reset two-step: ${hemi.name}`);
  await press(page, "Reset");
  await question(page).getByLabel("Your password").fill("a second password");
  // The next step's code, since this one's may be the one that enrolled.
  await question(page)
    .getByLabel("Code")
    .fill(codeAt(secret, Date.now() + 30_000));
  await expectAccessible(page, "confirming with a password and a code");
  await press(page, "Confirm");
  await expect(page.getByRole("row", { name: hemi.name })).not.toContainText("Two-step");
  expect((await his.request.get("/api/customers")).status()).toBe(401);
  await his.context().close();
});

test("a UDAI, a cancellation in bulk and a token wait for a recent sign-in, then carry on", async ({
  page,
  dataDir,
}) => {
  await signIn(page, "Admin");
  await ageSessions(dataDir);
  const name = await register(page);
  await expect(page.getByRole("button", { name: "Show the UDAI" })).toBeEnabled();
  await expect(question(page)).toHaveCount(0);
  await page.goto(`/domains/${name}`);
  await press(page, "New UDAI");
  await press(page, "Issue a new UDAI");
  await question(page).getByRole("button", { name: "Confirm" }).click();
  await expect(page.getByRole("dialog").getByRole("status", { name: "UDAI" })).toHaveText(/^\S{8,}$/);

  await ageSessions(dataDir);
  await page.goto("/bulk/new?action=cancel");
  await page.getByRole("textbox", { name: /^Names/ }).fill(name);
  await press(page, "Preview");
  await page.getByLabel("Reason").fill("Ticket 4417");
  const cancel = page.getByRole("button", { name: /^Cancel 1 domain/ });
  await cancel.click();
  await question(page).getByRole("button", { name: "Cancel" }).click();
  await expect(notice(page, "it has not been done")).toBeVisible();
  await expect(page.getByLabel("Reason")).toHaveValue("Ticket 4417");
  expect(await registryOf(dataDir).details(name)).toBeDefined();
  await cancel.click();
  await question(page).getByRole("button", { name: "Confirm" }).click();
  await expect(notice(page, "All done.")).toBeVisible();
  expect(await registryOf(dataDir).details(name)).toBeUndefined();

  await ageSessions(dataDir);
  await page.goto("/settings/api");
  await press(page, "Create a token");
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Name").press("Enter");
  await expect(question(page)).toBeVisible();
  expect((await sql(dataDir, `SELECT FROM "ApiToken" WHERE name = '${name}'`)).rowCount).toBe(0);
});

test("an invited user signs in at the provider, and confirms there in another tab", async ({
  page,
  context,
  baseURL,
  dataDir,
}) => {
  const provider = await startIdentityProvider(`${baseURL}/sign-in/sso/callback`);
  const logIn = async (tab: Page, account: string) => {
    await tab.getByLabel("Account").fill(account);
    await press(tab, "Log in");
  };
  try {
    await signIn(page, "Admin");
    const { name, email } = await invite(page, "Admin");
    provider.people[name] = { email, email_verified: true };
    provider.people.stranger = { email: `stranger@${name}`, email_verified: true };
    await page.goto("/settings/sign-in");
    await press(page, "Set up");
    await page.getByLabel("Name").fill("Kete");
    await page.getByLabel("Issuer").fill(provider.client.issuer);
    await page.getByLabel("Client id").fill(provider.client.clientId);
    await page.getByLabel("Client secret").fill(provider.client.clientSecret);
    await expectAccessible(page, "setting up single sign-on");
    await press(page, "Check and save");
    await expect(page.getByRole("region", { name: "Single sign-on" })).toContainText(provider.client.issuer);
    await expectAccessible(page, "the sign-in settings");
    expect(await (await page.request.get("/settings/sign-in")).text()).not.toContain(provider.client.clientSecret);

    for (const account of ["stranger", name]) {
      await context.clearCookies();
      await page.goto("/settings/sign-in");
      await page.getByRole("link", { name: "Sign in with Kete" }).click();
      await logIn(page, account);
      if (account === name) break;
      await expect(notice(page, "No account here")).toBeVisible();
      await expectAccessible(page, "a refused single sign-on");
    }
    await expect(page).toHaveURL("/settings/sign-in");

    await ageSessions(dataDir);
    await press(page, "Edit");
    await page.getByLabel("Name").fill("Kete Tuarua");
    await press(page, "Check and save");
    const link = question(page).getByRole("link", { name: "Confirm with Kete" });
    await expect(link).toBeVisible();
    await expectAccessible(page, "confirming at the provider");
    const [tab] = await Promise.all([context.waitForEvent("page"), link.click()]);
    await logIn(tab, name);
    await expect(title(tab)).toHaveText("Confirmed");
    await tab.close();
    await expect(page.getByRole("region", { name: "Single sign-on" })).toContainText("Kete Tuarua");
  } finally {
    provider.stop();
  }
});

test("behind TLS, cookies are Secure, each page has its own nonce, and unmarked code does not run", async ({
  page,
  request,
  newPortal,
  allowConsoleError,
}) => {
  allowConsoleError(/Content Security Policy/);
  const [email, password] = ["mere@example.test", "kōwhai in flower"];
  const cwd = mkdtempSync(join(tmpdir(), "rehita-secrets-"));
  writeFileSync(join(cwd, "password"), `${password}\n`);
  const env = {
    REHITA_URL: "https://domains.example",
    REHITA_ADMIN_EMAIL: email,
    REHITA_ADMIN_PASSWORD_FILE: "password",
  };
  const portal = await newPortal({ cwd, env });
  try {
    await portal.start(["start", "--live"]);
    const headersOf = async (url: string) => (await request.get(url)).headers();
    const [first, second] = [await headersOf(`${portal.url}/sign-in`), await headersOf(`${portal.url}/sign-in`)];
    expect(first["content-security-policy"]).toMatch(/script-src 'self' 'nonce-[^']{24}' 'strict-dynamic';/);
    expect(first["content-security-policy"]).not.toBe(second["content-security-policy"]);
    const route = await headersOf(`${portal.url}/api/health`);
    expect(route["content-security-policy"]).toContain("default-src 'none'");
    const usual = { "x-content-type-options": "nosniff", "x-frame-options": "DENY", "referrer-policy": "same-origin" };
    for (const headers of [first, route]) {
      expect(headers).toMatchObject({ ...usual, "strict-transport-security": "max-age=31536000" });
    }
    expect(await headersOf("/sign-in")).not.toHaveProperty("strict-transport-security");

    await page.goto(`${portal.url}/sign-in`);
    await signInWithPassword(page, email, password);
    await expect(page.getByRole("navigation", { name: "Main" })).toBeVisible();
    const cookies = await page.context().cookies();
    expect(cookies.length).toBeGreaterThan(0);
    for (const cookie of cookies) {
      expect(cookie).toMatchObject({ name: expect.stringMatching(/^__Host-/), secure: true, httpOnly: true });
    }
    const effects = await page.evaluate(() => {
      const markup = `<style>body { display: none }</style><button onclick="document.title = 'ran'"></button>`;
      document.body.insertAdjacentHTML("beforeend", markup);
      (document.body.lastElementChild as HTMLElement).click();
      return [document.title === "ran", getComputedStyle(document.body).display === "none"];
    });
    expect(effects).toEqual([false, false]);
  } finally {
    rmSync(cwd, { recursive: true });
  }
});
