import type { Page } from "@playwright/test";
import { newName, register, signIn } from "./support/steps";
import { expect, test } from "./support/test";

test.beforeEach(({ page }) => signIn(page));

const names = (page: Page) => page.getByRole("table", { name: "Domains" }).locator("td a[href^='/domains/']");

test("paging reaches every domain once, in the order asked, and goes back", async ({ page }) => {
  await page.goto("/domains");
  await page.getByRole("link", { name: "Expires" }).click();
  await expect(page.getByRole("columnheader", { name: "Expires" })).toHaveAttribute("aria-sort", "ascending");
  const total = parseInt(await page.getByRole("status").filter({ hasText: "domains" }).innerText());
  const pages = [await names(page).allInnerTexts()];
  const expiries: string[] = [];
  for (const next = page.getByRole("link", { name: "Next", exact: true }); ;) {
    const times = page.getByRole("row").locator("td:nth-last-child(2) time");
    expiries.push(...(await times.evaluateAll((all) => all.map((time) => time.getAttribute("datetime")!))));
    if ((await next.count()) === 0) break;
    await next.click();
    await expect(names(page).first()).not.toHaveText(pages.at(-1)![0]!);
    pages.push(await names(page).allInnerTexts());
  }
  expect(total).toBeGreaterThan(250);
  expect(pages.flat()).toHaveLength(total);
  expect(new Set(pages.flat()).size).toBe(total);
  expect(expiries).toHaveLength(total);
  expect(expiries).toEqual(expiries.toSorted());

  await page.getByRole("link", { name: "Previous" }).click();
  await expect(names(page)).toHaveText(pages.at(-2)!);
});

test("the search and the filters live in the URL", async ({ page }) => {
  await page.goto("/domains");
  await page.getByRole("searchbox").click();
  await page.getByRole("searchbox").pressSequentially("rimubooks");
  await page.getByRole("combobox", { name: "Ending" }).selectOption(".co.nz");
  await expect(page).toHaveURL(/\?q=rimubooks&ending=co\.nz$/);
  await page.reload();
  await expect(names(page)).toHaveText(["rimubooks.co.nz"]);

  await page.getByRole("searchbox").fill("100%");
  await page.getByRole("link", { name: "Clear the filters" }).click();
  await expect(page.getByRole("searchbox")).toHaveValue("");
  await expect(names(page)).toHaveCount(50);
});

test("a name with macrons opens from the list, and by any spelling", async ({ page }) => {
  const name = await register(page, `whānau-${newName("maori.nz")}`);
  await page.goto(`/domains?q=${name.replace("ā", "a")}`);
  await page.getByRole("link", { name }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  expect(page.url()).toContain("/domains/xn--");
  for (const spelling of [name, name.toUpperCase().normalize("NFD"), name.replace("maori", "māori")]) {
    await page.goto(`/domains/${spelling}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  }
});

test("an address that makes no sense gets a plain answer", async ({ page, allowConsoleError }) => {
  allowConsoleError(/status of 404/);
  await page.goto("/domains?sort=colour&after=%00&status=x&status=y&customer=1&expiresWithin=-1");
  await expect(names(page)).toHaveCount(50);
  for (const path of ["/domains/co.nz", "/operations/1", "/nowhere", "/domains/nobody-has-this.nz"]) {
    expect((await page.goto(path))!.status(), path).toBe(404);
  }
  await page.getByRole("link", { name: "Look for it at the registry" }).click();
  await expect(page.getByRole("listitem", { name: "nobody-has-this.nz" })).toContainText("Available");
});
