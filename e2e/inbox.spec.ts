import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, register, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("a lock arrives live, is explained, and keeps its read and handled states", async ({ page, dataDir }) => {
  await startSession(page);
  const name = await register(page);
  await visit(page, `/inbox?q=${name}`);
  await expect(page.getByText("No messages match")).toBeVisible();

  await registryOf(dataDir).control("POST", "/registry/lock", { name, locked: true });
  const row = page.getByRole("row", { name: `${name} was locked by the registry` });
  await expect(row).toContainText("unread");
  const inbox = page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: /^Inbox/ });
  const unread = async () => Number(/\d+/.exec(await inbox.innerText())?.[0] ?? 0);
  await expect(inbox).toContainText("unread");
  const before = await unread();
  await expectAccessible(page, "the inbox");

  await row.getByRole("link").click();
  await expect(page.getByRole("region", { name: "What happened" })).toContainText("until the registry unlocks it");
  await expect.poll(unread).toBe(before - 1);
  await expect(page.getByRole("link", { name: `Open ${name}` })).toHaveAttribute("href", `/domains/${name}`);
  await page.getByText("The registry’s own words").click();
  await expect(page.getByRole("group", { name: "The message" })).toContainText("LockedDate");
  await expectAccessible(page, "a message");

  await page.getByRole("button", { name: "Mark handled" }).click();
  await expect(page.getByRole("button", { name: "Reopen" })).toBeVisible();
  await visit(page, `/inbox?view=handled&q=${name}`);
  await expect(row).toContainText("Handled");
  await expect(row).not.toContainText("unread");
});

test("a new UDAI is shown only on request, and only to those who may write", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  await startSession(page);
  const name = await register(page, newName("nz"));
  await registry.control("POST", "/registry/new-udai", { name });
  await registry.control("POST", "/registry/lock", { name, locked: true });
  await visit(page, `/inbox?q=${name}`);
  await expect(notice(page, "2 messages")).toBeVisible();
  await page.getByRole("button", { name: "Mark all handled" }).click();
  await expect(page.getByRole("dialog")).toContainText("Mark 2 messages as handled?");
  await expectAccessible(page, "the dialog that marks all handled");
  await page.getByRole("button", { name: "Mark them handled" }).click();
  await expect(page.getByText("No messages match")).toBeVisible();

  await visit(page, `/inbox?view=handled&q=${name}`);
  await page.getByRole("link", { name: "was given a new UDAI" }).click();
  await page.getByRole("button", { name: "Show the UDAI" }).click();
  const UDAI = await page.getByRole("status", { name: "UDAI" }).innerText();
  expect((await registry.ask({ Action: "UDAIValidQry", DomainName: name, UDAI })).UDAIValid.Valid).toBe(true);

  const address = page.url();
  await page.context().clearCookies();
  await startSession(page, "Read-only");
  await page.goto(address);
  await expect(page.getByRole("heading", { level: 1 })).toContainText(name);
  await expect(page.getByRole("button", { name: /Show the UDAI|Reopen/ })).toHaveCount(0);
  expect(await page.content()).not.toContain(UDAI);
});

test("the sample year's renewals are routine, and its transfer is not", async ({ page }) => {
  await startSession(page, "Billing");
  await visit(page, "/inbox?kind=autoRenewed");
  await expect(page.getByText("No messages match")).toBeVisible();
  await page.getByRole("link", { name: "Routine" }).click();
  await page.getByRole("link", { name: "was renewed automatically" }).last().click();
  await expect(page.getByRole("region", { name: "What happened" })).toContainText(
    /charged \$\d+\.\d\d with GST for 6 months/,
  );
  await visit(page, "/inbox?kind=transferredAway");
  await page.getByRole("link", { name: "was transferred away" }).last().click();
  await expect(page.getByRole("region", { name: "What happened" })).toContainText("We no longer renew it");
});
