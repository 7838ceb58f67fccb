import { withConnection } from "@/lib/platform/postgres/connect";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { chargeRows, newName, notice, register, signIn, startRegistering, startRenewing, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

test.beforeEach(({ page }) => signIn(page));
test.afterEach(({ dataDir }) => registryOf(dataDir).setFaults({}));

test("a registration waits for a registry that is down, and its UDAI waits to be seen", async ({ page, dataDir }) => {
  const [registry, name] = [registryOf(dataDir), newName()];
  await registry.setFaults({ down: true });
  const button = await startRegistering(page, name);
  await expect(notice(page, "The registry cannot be reached")).toBeVisible();
  await button.click();
  await expect(notice(page, /Waiting to be sent|not yet confirmed/)).toBeVisible();
  await page.reload();
  await expect(page.getByRole("heading", { name: `Register ${name} for 1 year` })).toBeVisible();

  await registry.setFaults({});
  await expect(notice(page, "The registry has done this")).toBeVisible({ timeout: 90_000 });
  await page.getByRole("button", { name: "Show the UDAI" }).click();
  await expect(page.getByRole("status", { name: "UDAI" })).toHaveText(/^\w{8}$/);
  await page.reload();
  await expect(chargeRows(page, "Registration")).toHaveCount(1);
  await expect(page.getByRole("region", { name: "UDAI" })).toHaveCount(0);
});

test("a queued write can be withdrawn, or tried at once", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  const name = await register(page);
  async function queueRenewal() {
    await (await startRenewing(page, name)).click();
    await notice(page.getByRole("dialog"), "Waiting to be sent").getByRole("link").click();
    await expect(page.getByRole("button", { name: "Try now" })).toBeVisible();
  }

  await registry.setFaults({ readOnly: true });
  await queueRenewal();
  await page.getByText("The registry’s own words").click();
  await expect(notice(page, "Waiting to be sent")).toContainText("SYSTEM_READONLY");
  await expectAccessible(page, "a queued operation");
  await page.getByRole("button", { name: "Withdraw" }).click();
  // It cannot be withdrawn at the moment that the worker is trying it.
  await expect(async () => {
    // A press that was only slow to be answered has taken the button away.
    const confirm = page.getByRole("button", { name: "Withdraw it" });
    if (await confirm.isVisible()) await confirm.click({ timeout: 1000 });
    await expect(notice(page, "Sandbox staff withdrew it")).toBeVisible({ timeout: 5000 });
  }).toPass();

  await queueRenewal();
  const operation = new URL(page.url()).pathname.split("/").at(-1);
  await withConnection(databaseUrlOf(dataDir), (db) =>
    expect
      .poll(async () => {
        const sql = `UPDATE "Operation" SET "dueAt" = now() + interval '1 day' WHERE id = $1 AND claim IS NULL`;
        return (await db.query(sql, [operation])).rowCount;
      })
      .toBe(1),
  );
  await registry.setFaults({});
  await page.getByRole("button", { name: "Try now" }).click();
  await expect(notice(page, "The registry has done this")).toBeVisible();
  expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12"]);
});

test("a review is settled by a person, who cannot contradict the registry", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  const name = await register(page);
  await registry.setFaults({ readOnly: true });
  await (await startRenewing(page, name)).click();
  await expect(notice(page.getByRole("dialog"), "Waiting to be sent")).toBeVisible();
  // A real one takes many tries to arise. The journal's own tests cover how.
  await withConnection(databaseUrlOf(dataDir), (db) =>
    expect
      .poll(async () => {
        const sql = `UPDATE "Operation" SET state = 'review' WHERE subject = $1 AND state = 'queued' AND claim IS NULL`;
        return (await db.query(sql, [`domain:${name}`])).rowCount;
      })
      .toBe(1),
  );
  await registry.setFaults({});

  await visit(page, "/operations");
  await page.getByRole("link", { name: "Needs review" }).click();
  await expect(page).toHaveURL(/state=review/);
  await page.getByRole("link", { name: `Renew ${name}` }).click();
  await page.getByRole("button", { name: "Resolve" }).click();
  await page.getByRole("radio", { name: "The registry did it" }).check();
  await page.getByRole("textbox", { name: "What you found" }).fill("Rang the registry");
  await page.getByRole("button", { name: "Resolve it" }).click();
  await expect(page.getByRole("radiogroup")).toHaveAccessibleDescription(/the expiry has not moved/);
  await expectAccessible(page, "settling a review");
  await page.getByRole("radio", { name: "Send it again" }).check();
  await page.getByRole("button", { name: "Resolve it" }).click();
  await expect(notice(page, "The registry has done this")).toBeVisible();
  expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12"]);
});
