import type { Page } from "@playwright/test";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { typeEarlyThenCut } from "./support/bad-line";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { newName, notice, press, signIn, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("a holder's name servers outlast signing in, late scripts, a cut and a newer change", async ({
  page,
  context,
  browser,
  baseURL,
  connections,
}) => {
  test.slow();
  await signIn(page);
  const customer = await addCustomer(page);
  const domain = newName();
  await registerFor(page, customer, domain);
  await context.clearCookies();
  const path = `/my/domains/${domain}/name-servers`;
  await page.goto(path);
  await typeEarlyThenCut(
    page,
    page.url(),
    () => page.getByLabel("Email address").fill(customer.email),
    "Mail me a link",
  );
  await press(page, "Mail me a link");
  const link = linkIn(await waitForMail(connections, customer.email, /^Sign in/));
  await typeEarlyThenCut(page, link, () => Promise.resolve(), "Sign in");
  await press(page, "Sign in");
  await expect(page).toHaveURL(path);
  const save = async (tab: Page, servers: string) => {
    await tab.getByLabel("Name servers").fill(servers);
    await press(tab, "Save the name servers");
  };
  await save(page, "ns1.first.net\nns2.first.net");
  await expect(notice(page, "have changed")).toBeVisible();

  const plain = await browser.newContext({
    baseURL,
    javaScriptEnabled: false,
    storageState: await context.storageState(),
  });
  const old = await plain.newPage();
  await old.goto(path);

  const typed = "ns1.second.net\nns2.second.net";
  await typeEarlyThenCut(page, path, () => page.getByLabel("Name servers").fill(typed), "Save the name servers");
  await expect(page.getByLabel("Name servers")).toHaveValue(typed);
  await press(page, "Save the name servers");
  await expect(notice(page, "have changed")).toBeVisible();
  await page.goto(path);

  // The refusal renders the page afresh, which must not make the form look new.
  await save(old, "");
  await expect(old.getByText("Enter the name servers, one on each line.")).toBeVisible();
  await save(old, "ns1.third.net\nns2.third.net");
  await expect(notice(old, "ns1.second.net, ns2.second.net")).toBeVisible();
  await old.getByLabel("Make my change anyway").check();
  await press(old, "Save the name servers");
  await expect(notice(old, "have changed")).toBeVisible();
  await plain.close();

  await save(page, "ns1.fourth.net\nns2.fourth.net");
  await expect(notice(page, "ns1.third.net, ns2.third.net")).toBeVisible();
  await expectAccessible(page, "own name servers, changed meanwhile");

  const lastChoice = () => page.getByRole("radio").last().check();
  for (const [form, type] of [
    ["contacts/technical", () => page.getByLabel("Street address").fill("7 Kōwhai Lane")],
    ["privacy", () => page.getByRole("radio", { checked: false }).first().click()],
    ["renew", lastChoice],
    ["expiry", lastChoice],
    ["udai", () => Promise.resolve()],
  ] as const) {
    await page.goto(`/my/domains/${domain}/${form}`);
    const button = await page.locator("main form button").first().innerText();
    await typeEarlyThenCut(page, page.url(), type, button);
  }
});

test("each step of a transfer outlasts late scripts and a cut", async ({ page, dataDir, connections }) => {
  const name = newName();
  const email = `holder@${name}`;
  const { udai } = await registryOf(dataDir).registerAtRival(name, { registrant: { name: "Alice Aroha", email } });
  const step = async (path: string, button: string | RegExp, type: () => Promise<unknown>) => {
    await typeEarlyThenCut(page, path, type, button);
    await press(page, button);
    await expect(page).not.toHaveURL(path);
  };
  await step("/transfer", "Continue", async () => {
    await page.getByRole("textbox", { name: "Domain name" }).fill(name);
    await page.getByRole("textbox", { name: "UDAI" }).fill(udai);
  });
  await step("/transfer/details", "Continue", async () => {
    await page.getByLabel("Street address").fill("7 Kōwhai Lane");
    await page.getByLabel("Keep my address and phone number private").check();
    await page.getByLabel("Renew it now?").selectOption("12");
  });
  await expect(page.getByRole("region", { name: "Your request" })).toContainText(/private.*Renew for 1 year/);
  await step("/transfer/terms", "Email me a code", () => page.getByLabel(/I accept the terms/).check());
  const [, code] = /Your code is (\d{6})/.exec((await waitForMail(connections, email, /Your code/)).text)!;
  await step("/transfer/code", /^Transfer my domain/, () => page.getByLabel("Code from the email").fill(code!));
  await expect(page).toHaveURL(/\/transfer\/status\//);
});

test("staff sign in, and reset a password, through late scripts and a cut", async ({ page, context, connections }) => {
  await startSession(page, "Admin");
  await visit(page, "/settings/users");
  const email = `mere@${newName("example")}`;
  await press(page, "Add a user");
  await page.getByRole("dialog").getByLabel("Name").fill("Mere Late");
  await page.getByRole("dialog").getByLabel("Email").fill(email);
  await page.getByRole("dialog").getByLabel("Password").fill("a forgotten password");
  await press(page, "Add user");
  await expect(page.getByRole("dialog")).toBeHidden();
  await context.clearCookies();

  await typeEarlyThenCut(page, "/sign-in/forgot", () => page.getByLabel("Email").fill(email), "Mail me a link");
  await press(page, "Mail me a link");
  const password = "a remembered password";
  const choose = async () => {
    await page.getByLabel("New password").fill(password);
    await page.getByLabel("The new one again").fill(password);
  };
  await typeEarlyThenCut(page, linkIn(await waitForMail(connections, email, /^Reset/)), choose, "Set password");
  await choose();
  await press(page, "Set password");
  await expect(notice(page, "Your password is set")).toBeVisible();

  const type = async (typed: string) => {
    await page.getByLabel("Email").fill(email);
    await page.getByLabel("Password").fill(typed);
  };
  await typeEarlyThenCut(page, "/sign-in", () => type(password), "Sign in");
  await expect(page.getByLabel("Password")).toBeFocused();
  await type(`not ${password}`);
  // Read on its way, since the browser does not always keep a streamed body.
  let answer = "";
  await page.route(/\/sign-in$/, async (route) => {
    if (route.request().method() !== "POST") return route.continue();
    const response = await route.fetch();
    answer = await response.text();
    await route.fulfill({ response });
  });
  await press(page, "Sign in");
  await expect.poll(() => answer).not.toBe("");
  await page.unrouteAll({ behavior: "wait" });
  expect([answer.includes(email), answer.includes(password)]).toEqual([true, false]);
  await expect(page.getByLabel("Password")).toBeEmpty();
  await type(password);
  await press(page, "Sign in");
  await expect(page).toHaveURL("/");
});

test("two tabs of the transfer page keep their own domains", async ({ page, context, dataDir }) => {
  const tabs = [];
  for (const [tab, holder] of [
    [page, "Alice Aroha"],
    [await context.newPage(), "Bob Brown"],
  ] as const) {
    const name = newName();
    const { udai } = await registryOf(dataDir).registerAtRival(name, {
      registrant: { name: holder, email: `holder@${name}` },
    });
    await tab.goto("/transfer");
    await tab.getByRole("textbox", { name: "Domain name" }).fill(name);
    await tab.getByRole("textbox", { name: "UDAI" }).fill(udai);
    await press(tab, "Continue");
    await expect(tab.getByLabel("Name", { exact: true })).toHaveValue(holder);
    tabs.push({ tab, holder, name });
  }
  for (const { tab, holder, name } of tabs) {
    await press(tab, "Continue");
    await expect(tab.getByRole("region", { name: "Your request" })).toContainText(name);
    await expect(tab.getByRole("region", { name: "Your request" })).toContainText(holder);
  }
});

test("an old edit of a user says who got there first, and keeps their change", async ({ page, context }) => {
  await startSession(page, "Admin");
  await visit(page, "/settings/users");
  const name = newName("user");
  await press(page, "Add a user");
  await page.getByRole("dialog").getByLabel("Name").fill(name);
  await page.getByRole("dialog").getByLabel("Email").fill(`${name}@example.com`);
  await page.getByRole("dialog").getByLabel("Password").fill("a long enough password");
  await press(page, "Add user");
  await press(page, `Edit: ${name}`);

  const other = await context.newPage();
  await other.goto("/settings/users");
  await press(other, `Edit: ${name}`);
  await other.getByRole("radio", { name: /^Read-only/ }).check();
  await press(other, "Save");
  await expect(other.getByRole("dialog")).toBeHidden();

  await page.getByRole("dialog").getByLabel("Name").fill(`Hēmi ${name}`);
  await press(page, "Save");
  await expect(notice(page, "Role is now “Read-only”")).toBeVisible();
  await expectAccessible(page, "a user, changed meanwhile");
  await press(page, "Save anyway");
  await expect(page.getByRole("row").filter({ hasText: `Hēmi ${name}` })).toContainText("Read-only");
});

test("Export follows a search that the address has yet to catch up with", async ({ page }) => {
  await startSession(page);
  await visit(page, "/domains");
  // The list's answer never comes.
  await page.route(/\/domains\?q=/, (route) =>
    route.request().url().includes("/api/") ? route.continue() : undefined,
  );
  await page.getByRole("searchbox").fill("totara");
  await expect(page.getByRole("link", { name: "Export" })).toHaveAttribute("href", "/api/exports/domains?q=totara");
});
