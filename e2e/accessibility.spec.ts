import { everyView, expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { chooseCustomer, newName, notice, signIn, startRenewing, startSession } from "./support/steps";
import { expect, test } from "./support/test";

test("the lists and the quiet pages pass axe", async ({ page, allowConsoleError }) => {
  test.slow();
  allowConsoleError(/status of 404/);
  await page.goto("/sign-in");
  await expectAccessible(page, "sign-in", everyView);
  await signIn(page);
  const paths = ["/domains?sort=expires", "/domains?q=zzzz", "/domains/totarabakery.co.nz", "/domains/zzzz.nz"];
  for (const path of [
    ...paths,
    "/operations",
    "/operations?state=sent",
    "/find",
    "/sandbox",
    "/not-allowed",
    "/nowhere",
  ]) {
    await page.goto(path);
    await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
    await expectAccessible(page, path);
  }
});

test("each step of registering and renewing passes axe, with the longest name", async ({ page }) => {
  test.slow();
  const name = newName("school.nz").padStart(73, "w");
  await startSession(page);
  await page.goto(`/find?q=${name}`);
  const link = page.getByRole("link", { name: `Register ${name}` });
  await expect(link).toBeVisible();
  await expectAccessible(page, "names found");

  await link.click();
  await page.getByRole("button", { name: "New customer" }).click();
  await page.getByRole("button", { name: "Add customer" }).click();
  await expect(page.getByRole("textbox", { name: "Name", exact: true })).toBeFocused();
  await expectAccessible(page, "a new customer, refused");
  await page.keyboard.press("Escape");
  await page.getByRole("combobox", { name: "Customer" }).click();
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(10);
  await expectAccessible(page, "the customer picker");
  await page.keyboard.press("Enter");

  await page.getByRole("textbox", { name: "Name server 1" }).fill(`ns.${name}`);
  await page.getByRole("button", { name: "Add a DS record" }).click();
  await page.getByRole("button", { name: /^Register until/ }).click();
  await expect(page.getByRole("textbox", { name: "Key tag" })).toBeFocused();
  await expectAccessible(page, "a registration, refused");
  await page.getByRole("textbox", { name: "IPv4 address" }).fill("192.0.2.1");
  await page.getByRole("textbox", { name: "Key tag" }).fill("1");
  await page.getByRole("textbox", { name: "Digest" }).fill("0".repeat(64));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status", { name: "UDAI" })).toBeVisible();
  await expectAccessible(page, "a registration, done");

  await page.getByRole("link", { name: `Register ${name}` }).click();
  await expect(page.getByRole("region", { name: "Signed messages" })).toBeVisible();
  await expectAccessible(page, "an operation");
  await (await startRenewing(page, name)).click();
  await expect(notice(page, "Renewed")).toBeVisible();
  await startRenewing(page, name);
  await expectAccessible(page, "a second renewal");
  await page.keyboard.press("Escape");
  await expectAccessible(page, "a domain", everyView);
});

test("a Whois and each step of a transfer pass axe", async ({ page, dataDir }) => {
  const name = newName();
  const { udai } = await registryOf(dataDir).registerAtRival(name, { cancelled: true });
  await startSession(page);
  await page.goto(`/find?q=www.shop.${name}`);
  await expect(page.getByRole("region", { name: "Whois" })).toContainText("Tīeke Tours");
  await expectAccessible(page, "a Whois");
  await page.getByRole("link", { name: `Transfer ${name}` }).click();
  await page.getByRole("textbox", { name: "UDAI" }).fill(udai);
  await expectAccessible(page, "checking a transfer");
  await page.keyboard.press("Enter");
  await chooseCustomer(page);
  await expectAccessible(page, "confirming a transfer");
  await page.getByRole("button", { name: `Transfer ${name} in` }).click();
  await page.getByRole("link", { name: "Open the domain" }).click();
  await expect(notice(page, "can be restored until")).toBeVisible();
  await expectAccessible(page, "a cancelled domain");
});

test("the keyboard can skip the sidebar, and a phone can open it", async ({ page }) => {
  await startSession(page);
  await page.goto("/operations");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("link", { name: "Skip to content" })).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Enter");
  await expect(page.getByRole("main")).toBeFocused();

  await page.setViewportSize({ width: 375, height: 700 });
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("link", { name: "Find a name" }).click();
  await expect(page.getByRole("heading", { name: "Find a name" })).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("the theme follows the system until one is chosen, which the server then renders", async ({ page }) => {
  const background = page.locator("body");
  await page.emulateMedia({ colorScheme: "dark" });
  await signIn(page);
  await expect(background).toHaveCSS("background-color", "rgb(16, 20, 19)");
  await page.getByRole("button", { name: "Account" }).click();
  await page.getByRole("menuitemradio", { name: "Light" }).click();
  await expect(background).toHaveCSS("background-color", "rgb(251, 252, 251)");
  expect(await (await page.reload())!.text()).toContain('data-theme="light"');
});
