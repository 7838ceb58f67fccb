import type { Page } from "@playwright/test";
import { longestTerm, republish } from "@/testing/published-zones";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, press, register, startRegistering, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const csv = (text: string) => ({ name: "list.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

test("changing .example's longest term through the mapping changes the register form", async ({
  page,
  connections,
}) => {
  const name = newName("example");
  const longest = page.getByLabel("Term", { exact: true }).getByRole("option").last();
  async function publish(years: number) {
    await republish(connections, longestTerm(years));
    await visit(page, "/zones?zone=example");
    await press(page, "Ask the registry now");
    await expect(region(page, "Terms and expiry")).toContainText(`Longest term${years} years`);
  }
  await startSession(page);
  await startRegistering(page, name);
  await expect(longest).toHaveText(/^5 years/);
  try {
    await publish(7);
    await expect(region(page, "What changed")).toContainText("Longest term: 5 years → 7 years");
    await expect(page.getByRole("button", { name: /^Override/ })).toHaveCount(0);
    const button = await startRegistering(page, name);
    await expect(longest).toHaveText(/^7 years/);
    await page.getByLabel("Term", { exact: true }).selectOption("84");
    await button.click();
    await expect(notice(page, `${name} is registered`)).toBeVisible();
  } finally {
    await publish(5);
  }
});

test("an admin overrides a rule, is told of a contradiction, and takes the override away", async ({ page }) => {
  async function save(most: string) {
    await page.getByLabel("Most name servers").fill(most);
    await press(page, "Save overrides");
  }
  const rules = region(page, "Name servers and DNSSEC");
  await startSession(page, "Admin");
  await visit(page, "/zones");
  await expect(region(page, "Where the rules of .nz come from")).toContainText("Built into Rehita");
  await page.getByRole("link", { name: ".example" }).click();
  await expect(region(page, "Where the rules of .example come from")).toContainText("Published by the registry");
  await press(page, "Override: Name servers and DNSSEC");
  await page.getByLabel("Fewest name servers").fill("2");
  await save("1");
  await expect(page.getByLabel("Fewest name servers")).toHaveAccessibleDescription(/fewest is over the most/);
  await expectAccessible(page, "overriding rules");
  await page.getByLabel("Fewest name servers").clear();
  await save("5");
  await expect(rules).toContainText("5 OverriddenOtherwise: 6");
  await expectAccessible(page, "a zone's rules");
  await press(page, "Override: Name servers and DNSSEC");
  await save("");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(rules).not.toContainText("Overridden");
});

test("a registry that cannot list or bill by itself is synced from its list, and reconciled from its statement", async ({
  page,
  dataDir,
}) => {
  const { control } = registryOf(dataDir);
  await startSession(page, "Admin");
  const name = await register(page, newName("example"));
  const stranger = newName("example");
  await visit(page, "/sync");
  await page.getByRole("button", { name: "Upload the domain list" }).first().click({ timeout: 60_000 });
  const file = page.getByLabel("Choose the list");
  await file.setInputFiles(csv(`Domain\n${name}\nkea.com\n`));
  await expect(notice(page, "Row 3, column A (Domain)")).toBeVisible();
  await expectAccessible(page, "a list that is refused");
  await file.setInputFiles(csv(`Domain\n${name}\n${stranger}\n`));
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByRole("progressbar", { name: "Sync" })).toBeVisible();
  await page.getByRole("table", { name: "Syncs" }).getByRole("row").nth(1).getByRole("link").click();
  await expect(page.getByRole("listitem").filter({ hasText: stranger })).toContainText("does not show it as ours", {
    timeout: 60_000,
  });
  await expectAccessible(page, "a sync from a list");

  await visit(page, "/billing");
  await page.getByRole("link", { name: "Import its statement" }).first().click();
  await page.getByLabel("Choose a").setInputFiles(csv((await control("POST", "/epp/statement", {})).content));
  await page.getByRole("button", { name: /^Preview/ }).click();
  await page.getByRole("button", { name: /^Import \d/ }).click();
  await expect(page.getByRole("table", { name: /imports/i })).toContainText("list.csv");
  await visit(page, "/billing");
  await expect(page.getByText("Its statements reach to")).toBeVisible();
});

test("a certificate is rotated by way of its request", async ({ page }) => {
  await startSession(page, "Admin");
  await visit(page, "/settings/connections");
  await press(page, "Rotate the certificate");
  await press(page, "Stage key");
  await expect(page.getByLabel("Your registrar’s name")).toHaveAccessibleDescription(/Enter your registrar’s name/);
  await page.getByLabel("Your registrar’s name").fill("Kea Names");
  await press(page, "Stage key");
  const request = region(page, "Staged key for .example").getByRole("link", {
    name: "Download the certificate request",
  });
  await expect(request).toHaveAttribute("download", "ote.900.KeaNames.epp.csr", { timeout: 60_000 });
  await expectAccessible(page, "a certificate request");
  await press(page, "Have the sandbox’s registry issue it");
  await expect(region(page, "Staged key for .example")).toContainText("Its certificate is here");
  await press(page, "Test and switch");
  await expect(region(page, "Our certificate for .example")).toContainText("ote.900.KeaNames.epp");
});
