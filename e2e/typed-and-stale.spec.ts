import type { Page } from "@playwright/test";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { newName, notice, press, signIn, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

/** Fails the next form that a script sends, as a lost connection does, but with nothing for the console to report. */
function cutNextPost(page: Page) {
  return page.evaluate(() => {
    const { fetch } = window;
    window.fetch = (input, init) => {
      if (init?.method !== "POST") return fetch(input, init);
      window.fetch = fetch;
      return Promise.reject(new TypeError("Failed to fetch"));
    };
  });
}

function scriptsHaveTakenOver(page: Page) {
  return page.waitForFunction(() => {
    const button = document.querySelector("main form button");
    return button && Object.keys(button).some((key) => key.startsWith("__reactProps"));
  });
}

test("a holder's name servers outlast signing in, late scripts, a cut and a newer change", async ({
  page,
  context,
  browser,
  baseURL,
  connections,
}) => {
  await signIn(page);
  const customer = await addCustomer(page);
  const domain = newName();
  await registerFor(page, customer, domain);
  await context.clearCookies();
  const path = `/my/domains/${domain}/name-servers`;
  await page.goto(path);
  await page.getByLabel("Email address").fill(customer.email);
  await scriptsHaveTakenOver(page);
  await cutNextPost(page);
  await press(page, "Mail me a link");
  await expect(notice(page, "We got no answer")).toBeVisible();
  await press(page, "Mail me a link");
  await page.goto(linkIn(await waitForMail(connections, customer.email, /^Sign in/)));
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

  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/_next/static/**/*.js", (route) => released.then(() => route.continue()));
  await page.goto(path, { waitUntil: "commit" });
  const typed = "ns1.second.net\nns2.second.net";
  await page.getByLabel("Name servers").fill(typed);
  release();
  await scriptsHaveTakenOver(page);
  await expect(page.getByLabel("Name servers")).toHaveValue(typed);
  await cutNextPost(page);
  await press(page, "Save the name servers");
  await expect(notice(page, "We got no answer")).toBeVisible();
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
