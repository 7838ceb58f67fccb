import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { newName, notice, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("an edit warns of an earlier one, and reaches the handle and the reference", async ({
  page,
  context,
  dataDir,
}) => {
  test.slow();
  await startSession(page);
  const customer = await addCustomer(page);
  const name = newName();
  await registerFor(page, customer, name);
  await visit(page, customer.path);
  await expect(page.getByRole("table", { name: "Domains" })).toContainText(name);

  await page.getByRole("button", { name: "Edit" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Name", { exact: true }).fill(`${customer.name} Ltd`);
  await dialog.getByLabel("Also change their handle").check();
  await expect(dialog).toContainText(name);
  await expect(notice(dialog, "This changes the registrant of 1 domain")).toBeVisible();

  const other = await context.newPage();
  await other.goto(customer.path);
  await other.getByRole("button", { name: "Edit" }).click();
  await other.getByLabel("Reference").fill(`${customer.reference}-B`);
  await other.getByRole("button", { name: "Save customer" }).click();
  await expect(other.getByRole("region", { name: "Details" })).toContainText(`${customer.reference}-B`);
  await other.close();

  await dialog.getByRole("button", { name: "Save customer" }).click();
  await expect(notice(dialog, `Reference is now “${customer.reference}-B”`)).toBeVisible();
  await expectAccessible(page, "the edit of a customer");
  await dialog.getByRole("button", { name: "Save anyway" }).click();
  await expect(notice(dialog, "is changed")).toBeVisible();
  await dialog.getByRole("button", { name: "Done" }).click();
  await expect
    .poll(() => registryOf(dataDir).details(name))
    .toMatchObject({ RegistrantRef: `${customer.reference}-B`, RegistrantContact: { Name: `${customer.name} Ltd` } });

  await page.getByRole("link", { name: "History" }).click();
  const entry = page.getByRole("row").filter({ hasText: "Changed the customer" }).first();
  await expect(entry.locator("del")).toHaveText(customer.name);
  await expect(entry.locator("ins")).toHaveText(`${customer.name} Ltd`);
  await expectAccessible(page, "a customer's history");
});

test("a duplicate is suggested, previewed and merged, with its notes and charges", async ({ page }) => {
  test.slow();
  await startSession(page);
  const duplicate = await addCustomer(page);
  await page.getByRole("button", { name: "Add a note" }).click();
  await page.getByRole("textbox", { name: "Note" }).fill("Prefers <b>mornings</b>");
  await expectAccessible(page, "a new note");
  await page.getByRole("button", { name: "Save note" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  const name = newName();
  await registerFor(page, duplicate, name);
  const kept = await addCustomer(page, { email: duplicate.email });
  await expectAccessible(page, "a customer with a likely duplicate");

  await visit(page, "/customers/duplicates");
  await expect(page.getByRole("row").filter({ hasText: kept.name })).toContainText("same email");
  await expectAccessible(page, "likely duplicates");
  await visit(page, kept.path);
  await page.getByRole("link", { name: `Compare with ${duplicate.name}` }).click();
  const moves = (what: string) => page.getByRole("row", { name: new RegExp(`^${what}`) }).getByRole("cell");
  await expect(moves("Domains")).toHaveText(["Domains", "1", "0", "1"]);
  const charged = await moves("Charged").nth(1).innerText();
  await expectAccessible(page, "a merge's preview");
  await page.getByRole("button", { name: `Merge ${duplicate.reference} into ${kept.reference}` }).click();
  await expect(page).toHaveURL(kept.path);

  await visit(page, duplicate.path);
  await expect(page).toHaveURL(kept.path);
  await expect(page.getByRole("region", { name: "Notes" })).toContainText("Prefers <b>mornings</b>");
  await page.getByRole("link", { name: "Charges" }).click();
  await expect(page.getByRole("table", { name: "Charges" }).getByRole("row", { name })).toContainText(charged);
  await expectAccessible(page, "a customer's charges");
  await page.getByRole("button", { name: "Remove the note" }).click();
  await page.getByRole("button", { name: "Remove", exact: true }).click();
  await expect(page.getByText("No notes yet.")).toBeVisible();

  await visit(page, `/customers?q=${duplicate.reference}`);
  await expect(page.getByRole("table", { name: "Customers" }).locator("tbody tr")).toHaveText([new RegExp(kept.name)]);
  await expectAccessible(page, "customers");
});

test("a read-only account can look, but not change", async ({ page }) => {
  await startSession(page, "Read-only");
  await visit(page, "/customers?q=totara+bakery");
  await page.getByRole("link", { name: "Tōtara Bakery" }).first().click();
  await expect(page.getByRole("region", { name: "Details" })).toBeVisible();
  await expect(page.getByRole("main").getByRole("button", { disabled: false })).toHaveCount(0);
  await page.goto(`${page.url()}/merge`);
  await expect(page).toHaveURL(/not-allowed/);
});
