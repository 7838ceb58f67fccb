import { randomInt } from "node:crypto";
import { readFileSync } from "node:fs";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("an admin adds a registrar, locks a domain, adjusts an account and downloads a zone", async ({
  page,
  dataDir,
  connections,
}) => {
  const registry = registryOf(dataDir);
  const name = newName();
  await registry.registerAtRival(name);
  await startSession(page, "Admin");
  await visit(page, "/sandbox");
  await page.getByRole("link", { name: "Registry desk" }).click();

  const id = String(randomInt(1000, 1_000_000));
  await page.getByRole("button", { name: "Add a registrar" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("textbox", { name: "Name" }).fill("Tīrairaka Names");
  await dialog.getByRole("textbox", { name: "Registrar id" }).fill(id);
  await dialog.getByRole("textbox", { name: "Email" }).fill("desk@tirairaka.example");
  await dialog.getByRole("textbox", { name: "Public key" }).fill("not a key");
  await dialog.getByRole("button", { name: "Add registrar" }).click();
  await expect(dialog).toContainText("No whole OpenPGP key was found");
  await expectAccessible(page, "adding a registrar, refused");
  const publicKey = readFileSync(connections.srs.accounts.rival.sign.replace(".private.", ".public."), "utf8");
  await dialog.getByRole("textbox", { name: "Public key" }).fill(publicKey);
  await dialog.getByRole("button", { name: "Add registrar" }).click();
  await expect(page.getByRole("table", { name: "Registrars" }).getByRole("row", { name: id })).toBeVisible();

  const lock = page.getByRole("form", { name: "Lock or unlock a domain" });
  await lock.getByRole("textbox", { name: "Domain" }).fill(name);
  await lock.getByRole("button").click();
  await expect(notice(page, `${name} is locked`)).toBeVisible();
  expect((await registry.ask({ Action: "Whois", DomainName: name })).Domain[0].LockedDate).toBeDefined();

  const adjust = page.getByRole("form", { name: "Adjust an account" });
  await adjust.getByRole("combobox", { name: "Registrar" }).selectOption("91");
  await adjust.getByRole("textbox", { name: "Domain" }).fill(name);
  await adjust.getByRole("textbox", { name: "Reason" }).fill("Outage");
  await adjust.getByRole("button").click();
  await expect(notice(page, "Registrar 91 has a 1-month credit")).toBeVisible();

  await page.getByRole("button", { name: "Run it now" }).click();
  await expect(page.getByRole("table", { name: "Run logs" })).toContainText("Domains exported");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "co.nz.zone", exact: true }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toContain(`${name}.\tIN\tNS\t`);
  await expectAccessible(page, "the registry desk");
});

test("an admin changes a price and a parameter, and nobody else reaches the desk", async ({ page }) => {
  await startSession(page, "Admin");
  await visit(page, "/sandbox/registry");
  const dialog = page.getByRole("dialog");

  // Neither change touches what other tests do.
  await page.getByRole("button", { name: "Change the price" }).click();
  await dialog.getByRole("textbox", { name: "Price for a month" }).fill("2.75");
  await dialog.getByLabel("Starts on").fill("2099-01-01");
  await expectAccessible(page, "changing the registry's price");
  await dialog.getByRole("button", { name: "Save price" }).click();
  await expect(page.getByRole("row", { name: "2099" })).toContainText("$2.75");

  await page.getByRole("button", { name: "Change Unused Handle Period" }).click();
  await dialog.getByRole("textbox").fill("soon");
  await dialog.getByRole("button", { name: "Save parameter" }).click();
  await expect(dialog).toContainText("0 to 3650");
  await expectAccessible(page, "changing a parameter, refused");
  await dialog.getByRole("textbox").fill("45");
  await dialog.getByRole("button", { name: "Save parameter" }).click();
  await expect(page.getByRole("row", { name: "Unused Handle Period" })).toContainText("45 days");

  await page.context().clearCookies();
  await startSession(page, "Staff");
  await visit(page, "/sandbox/registry");
  await expect(page).toHaveURL(/not-allowed/);
  expect((await page.request.get("/api/sandbox/files?name=nz.zone")).status()).toBe(403);
});
