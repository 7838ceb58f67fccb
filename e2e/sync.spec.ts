import { randomUUID } from "node:crypto";
import type { Page } from "@playwright/test";
import { withConnection } from "@/lib/platform/postgres/connect";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, register, signIn, startSession, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

const history = (page: Page) => page.getByRole("table", { name: "Syncs" }).getByRole("row");
const card = (page: Page) => page.getByRole("region", { name: "Sandbox registry", exact: true });

/** Starts a sync from the Sync page, and opens what it found. */
async function runAndOpen(page: Page, button: string | RegExp) {
  await visit(page, "/sync");
  await card(page).getByRole("button", { name: button }).click({ timeout: 60_000 });
  await expect(page.getByRole("progressbar", { name: "Sync" })).toBeVisible();
  await history(page).nth(1).getByRole("link").click();
  await expect(page.getByText(/It checked [\d,]+ domains/)).toBeVisible({ timeout: 60_000 });
}

test("a report lists a difference and leaves it, and a sync mends it", async ({ page, dataDir }) => {
  await startSession(page);
  const name = await register(page);
  await expect(async () => {
    // Stands in for a change whose message never came. It waits for the writes that follow a registration.
    const { rowCount } = await withConnection(databaseUrlOf(dataDir), (client) =>
      client.query(`UPDATE "Domain" SET delegated = false WHERE name = $1 AND "registryTermMonths" = 12`, [name]),
    );
    expect(rowCount).toBe(1);
  }).toPass();
  const difference = page.getByRole("list", { name: "Differences" }).getByRole("listitem").filter({ hasText: name });

  await runAndOpen(page, "Report only");
  await expect(difference).toContainText(/Delegation.*Kept out of the DNS.*In the DNS/);
  await expectAccessible(page, "a report");
  await runAndOpen(page, /Sync now|Run the first sync/);
  await expect(difference).toBeVisible();
  await runAndOpen(page, "Report only");
  await expect(difference).toHaveCount(0);
});

test("a sync that is held up says why, survives leaving the page, and can be stopped", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  await startSession(page);
  await visit(page, "/sync");
  const report = card(page).getByRole("button", { name: "Report only" });
  await expect(report).toBeVisible({ timeout: 60_000 });
  await registry.setFaults({ down: true });
  try {
    await report.click();
    await expect(notice(page, "It is held up")).toBeVisible();
    await visit(page, "/inbox");
    await expect(notice(page, "New messages cannot be fetched")).toBeVisible();
    await visit(page, "/sync");
    await expect(notice(page, "It is held up")).toBeVisible();
    await expectAccessible(page, "a sync that is held up");
    await page.getByRole("button", { name: "Stop" }).click();
    await expect(history(page).nth(1)).toContainText("Stopped");
  } finally {
    await registry.setFaults({});
  }
});

test("domains from outside Rehita get proposed customers, accepted singly or all at once", async ({
  page,
  dataDir,
}) => {
  const [names, tag] = [[newName(), newName(), newName()], randomUUID().slice(0, 8)];
  for (const [index, DomainName] of names.entries()) {
    const RegistrantContact = {
      Name: `Kōtuku ${tag} ${index}`,
      Email: `office${index}@kotuku.example`,
      PostalAddress: { Address1: "1 Example Road", City: "Ōkārito", CountryCode: "NZ" },
      Phone: { CountryCode: "64", AreaCode: "3", LocalNumber: "5550100" },
    };
    const details = { DomainName, Term: 12, RegistrantRef: `${tag}-${index}`, RegistrantContact };
    await registryOf(dataDir).ask({ Action: "DomainCreate", ActionId: randomUUID(), ...details });
  }
  await signIn(page);
  await runAndOpen(page, /Sync now|Run the first sync/);
  await visit(page, "/sync");
  await expectAccessible(page, "the Sync page");
  await page.getByRole("link", { name: /proposed customers/ }).click();

  const proposals = page.getByRole("listitem").filter({ hasText: tag });
  await expect(proposals).toHaveCount(3);
  await expectAccessible(page, "proposed customers");
  await page.getByRole("button", { name: `Add customer Kōtuku ${tag} 0` }).click();
  await expect(proposals).toHaveCount(2);
  await page.getByRole("button", { name: "Accept all" }).click();
  await expectAccessible(page, "the dialog that accepts all");
  await page.getByRole("button", { name: "Accept them all" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(proposals).toHaveCount(0);
  await visit(page, `/domains/${names[2]}`);
  await expect(page.getByRole("region", { name: "Customer" })).toContainText(`Kōtuku ${tag} 2`);
});
