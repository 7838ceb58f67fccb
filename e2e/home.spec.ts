import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { notice, signIn, startSession } from "./support/steps";
import { expect, test } from "./support/test";

test("sign-in lands on what needs attention, and a count leads to that many domains", async ({ page }) => {
  await signIn(page);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Home");
  await expect(page.getByRole("main")).not.toContainText("has never been synced");
  const portfolio = page.getByRole("region", { name: "Portfolio" });
  await portfolio.getByText("Show the figures").click();
  const today = await portfolio.getByRole("cell").last().innerText();
  await expect(page.getByRole("img", { name: "Renewals due, by month" })).toBeVisible();
  await expectAccessible(page, "the home page");

  const expiring = page.getByRole("link", { name: /domains expire within 30 days/ });
  const [count] = (await expiring.innerText()).split(" ");
  await expiring.click();
  await expect(page.getByText(`${count} domains`, { exact: true })).toBeVisible();
  await page.goto("/domains");
  await expect(page.getByText(`${today} domains`, { exact: true })).toBeVisible();
});

test("a registry that is down shows on the home page until it is back", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  const down = page.getByRole("link", { name: "Sandbox registry has been down since" });
  const card = page.getByRole("region", { name: "Sandbox registry" });
  const testConnection = () => card.getByRole("button", { name: "Test the connection" }).click();
  await startSession(page, "Admin");
  await page.goto("/settings/connections");
  await registry.setFaults({ down: true });
  try {
    await testConnection();
    await expect(notice(card, "Down since")).toBeVisible();
    await page.goto("/");
    await expectAccessible(page, "the home page with a registry down");
    await down.click();
    await expect(notice(card, "Down since")).toBeVisible();
  } finally {
    await registry.setFaults({});
  }
  await testConnection();
  await expect(notice(card, "Working")).toBeVisible();
  await page.goto("/");
  await expect(page.getByRole("region", { name: "Needs attention" })).toBeVisible();
  await expect(down).toHaveCount(0);
});
