import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { press, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

const sidebar = (page: Page) => page.getByRole("navigation", { name: "Main" });
const linksIn = (page: Page, group: string) => sidebar(page).getByRole("list", { name: group }).getByRole("link");

for (const [role, newBusiness, money, more] of [
  ["Admin", ["Find a name", "Transfer in", "Transfers"], ["Billing"], ["Import", "Audit log"]],
  ["Staff", ["Find a name", "Transfer in", "Transfers"], [], ["Import", "Audit log"]],
  ["Billing", ["Find a name", "Transfers"], ["Billing"], ["Import", "Audit log"]],
  ["Read-only", ["Find a name", "Transfers"], ["Billing"], ["Audit log"]],
] as const) {
  test(`${role} sees its own work, with the rare pages folded away`, async ({ page }) => {
    await startSession(page, role);
    await visit(page, "/handles");
    await expect(linksIn(page, "Portfolio")).toHaveText(["Domains", "Customers", "Handles", "Bulk jobs"]);
    await expect(linksIn(page, "New business")).toHaveText(newBusiness);
    await expect(linksIn(page, "Money")).toHaveText(money);
    await expect(sidebar(page).getByText("Money")).toHaveCount(money.length);
    await expect(linksIn(page, "More")).toHaveCount(0);
    await expect(sidebar(page).getByRole("link").last()).toBeInViewport({ ratio: 1 });
    await sidebar(page).getByText("More").click();
    await expect(linksIn(page, "More")).toHaveText(["Operations", "Sync", "Zones", ...more]);
  });
}

test("the folded pages open by keyboard, and stay open on one of them, wide or narrow", async ({ page }) => {
  await startSession(page, "Admin");
  await visit(page, "/handles");
  await linksIn(page, "Money").last().focus();
  for (const key of ["Tab", "Enter", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL("/operations");
  await page.reload();
  await expect(linksIn(page, "More").first()).toHaveAttribute("aria-current", "page");
  await expectAccessible(page, "the sidebar, unfolded");

  await page.setViewportSize({ width: 375, height: 740 });
  await visit(page, "/handles");
  await press(page, "Menu");
  await sidebar(page).getByText("More").click();
  await sidebar(page).getByRole("link", { name: "Zones" }).click();
  await expect(page).toHaveURL("/zones");
  await expect(page.getByRole("dialog")).toBeHidden();
});

test("the title goes straight from one page's to the next", async ({ page }) => {
  await startSession(page, "Admin");
  await visit(page, "/handles");
  await expect(page.getByRole("searchbox")).toBeEnabled();
  const seen = await page.evaluateHandle(() => {
    const state = () => `${document.querySelector("h1")?.textContent}: ${document.title}`;
    const states = new Set([state()]);
    const options = { subtree: true, childList: true, characterData: true };
    new MutationObserver(() => states.add(state())).observe(document, options);
    return states;
  });
  for (let times = 0; times < 3; times++) {
    const answered = page.waitForResponse(/\/handles\?_rsc/);
    await page.evaluate("next.router.refresh()");
    await answered;
  }
  const pages = ["Customers", "Bulk jobs", "Transfers", "Find a name", "Domains"];
  // Next.js takes another way to a route that it knows.
  for (const name of [...pages, ...pages]) {
    await sidebar(page).getByRole("link", { name, exact: true }).click();
    await expect(page).toHaveTitle(`${name} · Rehita`);
  }
  // This one's title is worked out on the server.
  const domain = page.getByRole("table").locator("a[href^='/domains/']").first();
  const name = await domain.innerText();
  await domain.click();
  await expect(page).toHaveTitle(`${name} · Rehita`);
  await page.goBack();
  await expect(page).toHaveTitle("Domains · Rehita");
  expect(await seen.evaluate((states) => [...states])).toEqual(
    ["Handles", ...pages, name].map((each) => `${each}: ${each} · Rehita`),
  );
});
