import { randomBytes } from "node:crypto";
import { expect, type Locator, type Page } from "@playwright/test";

/** A name that no other test, and no earlier run, has used. */
export function newName(ending = "co.nz"): string {
  return `test-${randomBytes(4).toString("hex")}.${ending}`;
}

type Role = "Admin" | "Staff" | "Billing" | "Read-only";

/** The portal that a page has a session with, until it has been there. */
const portals = new WeakMap<Page, string>();

/** One-click sign-in. `origin` is for a portal of the test's own. */
export async function signIn(page: Page, role: Role = "Staff", origin = "") {
  await page.goto(`${origin}/sign-in`);
  await page.getByRole("button", { name: `Sign in as ${role}` }).click();
  await expect(page.getByRole("navigation", { name: "Main", includeHidden: true })).toBeAttached();
}

/** Posts the same form with no page drawn, for a test that has no use for the home page. */
export async function startSession(page: Page, role: Role = "Staff", origin = "") {
  const shown = await page.request.get(`${origin}/sign-in`);
  const fields = await page.evaluate(
    ({ html, label }) => {
      const buttons = new DOMParser().parseFromString(html, "text/html").querySelectorAll("button");
      const button = [...buttons].find(({ textContent }) => textContent.startsWith(label))!;
      return Object.fromEntries(new FormData(button.form!, button)) as Record<string, string>;
    },
    { html: await shown.text(), label: `Sign in as ${role}` },
  );
  const headers = { Origin: new URL(shown.url()).origin };
  const answer = await page.request.post(shown.url(), { multipart: fields, headers, maxRedirects: 0 });
  expect(answer.status(), "the answer to signing in").toBe(303);
  portals.set(page, shown.url());
}

export async function signInWithPassword(page: Page, email: string, password: string) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  const answered = page.waitForResponse((response) => response.request().method() === "POST");
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await answered;
}

/** Goes to a path on whichever portal the page is at. */
export async function visit(page: Page, path: string) {
  const base = portals.get(page) ?? page.url();
  portals.delete(page);
  return (await page.goto(new URL(path, base).href))!;
}

/** A notice on the page, by some of its words. */
export function notice(within: Page | Locator, words: string | RegExp): Locator {
  return within.getByRole("status").or(within.getByRole("alert")).filter({ hasText: words });
}

export async function chooseCustomer(page: Page, search = "Tōtara Bakery") {
  await page.getByRole("combobox", { name: "Customer" }).click();
  await page.getByRole("combobox", { name: "Search by name" }).fill(search);
  await page.getByRole("listbox").getByRole("option", { name: search }).first().click();
}

/** Fills in the least that a registration needs, and gives its button. */
export async function startRegistering(page: Page, name: string): Promise<Locator> {
  await visit(page, `/register?name=${name}`);
  await chooseCustomer(page);
  return page.getByRole("button", { name: /^Register until/ });
}

export async function register(page: Page, name = newName()): Promise<string> {
  await (await startRegistering(page, name)).click();
  await expect(notice(page, `${name} is registered`)).toBeVisible();
  return name;
}

/** Opens a domain's Renew dialog, and gives its button. */
export async function startRenewing(page: Page, name: string): Promise<Locator> {
  await visit(page, `/domains/${name}`);
  await page.getByRole("button", { name: "Renew", exact: true }).click();
  const button = page.getByRole("button", { name: /^Renew until/ });
  await expect(button).toBeVisible();
  return button;
}

/** The charges on a domain's page. */
export function chargeRows(page: Page, words: string): Locator {
  return page.getByRole("table", { name: "Charges" }).getByRole("row").filter({ hasText: words });
}

export function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** The old page stays up until the new one comes, and the next step must not find a button of the same name on it. */
export async function follow(page: Page, name: string): Promise<void> {
  const link = page.getByRole("link", { name, exact: true });
  await link.waitFor();
  const from = page.url();
  await link.click();
  await page.waitForURL((url) => url.href !== from, { waitUntil: "commit" });
}
