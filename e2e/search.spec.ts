import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { newName, signIn, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

async function search(page: Page, text: string) {
  await expect(page.getByRole("button", { name: "Search", exact: true })).toBeEnabled();
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Search domains, customers" }).fill(text);
}

test("a name with macrons opens from search and from the audit log", async ({ page }) => {
  test.slow();
  await startSession(page);
  const customer = await addCustomer(page);
  await registerFor(page, customer, `whānau-${customer.tag}.māori.nz`);
  const name = `whānau-${customer.tag}.maori.nz`;
  const heading = page.getByRole("heading", { level: 1 });

  await search(page, customer.tag);
  await expect(page.getByRole("listbox", { name: "Matches" }).getByRole("option")).toContainText([
    customer.name,
    "RH",
    name,
  ]);
  await expectAccessible(page, "search");
  await page.keyboard.press("Enter");
  await expect(heading).toHaveText(customer.name);

  // Enter is pressed before the matches arrive.
  await search(page, `whanau-${customer.tag}`);
  await page.keyboard.press("Enter");
  await expect(heading).toHaveText(name);

  await search(page, "audit");
  await page.keyboard.press("Enter");
  await page.getByRole("searchbox", { name: "Search the log" }).fill(`whanau-${customer.tag}`);
  await page.getByLabel("Kind").selectOption("domain.register");
  const rows = page.getByRole("table", { name: "Audit entries" }).locator("tbody tr");
  await expect(rows).toHaveText([new RegExp(`Registered ${name}`)]);
  await expectAccessible(page, "the audit log");
  await page.getByLabel("To", { exact: true }).fill("2001-01-01");
  await expect(page.getByText("No entries match")).toBeVisible();
  await page.getByLabel("To", { exact: true }).clear();
  await rows.getByRole("link", { name, exact: true }).click();
  await expect(heading).toHaveText(name);
});

test("search offers a name that we do not hold, and says when it finds nothing or fails", async ({
  page,
  allowConsoleError,
}) => {
  await signIn(page);
  const name = newName();
  await search(page, `https://www.${name}/about`);
  await page.getByRole("option", { name: `Look for ${name} at the registry` }).click();
  await expect(page).toHaveURL(`/find?q=${name}`);

  await visit(page, "/customers");
  await search(page, "?? !!");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await expectAccessible(page, "a search with no matches");
  allowConsoleError(/api\/search/);
  await page.route("**/api/search*", (route) => route.abort());
  await page.keyboard.type("x");
  await expect(page.getByRole("dialog")).toContainText("The portal could not be reached");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Search", exact: true })).toBeFocused();
});
