import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { newName, notice, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("an edit shows what it touches, and asks before it changes a registrant", async ({ page, dataDir }) => {
  test.slow();
  await startSession(page);
  const customer = await addCustomer(page);
  const name = newName();
  await registerFor(page, customer, name);
  await visit(page, `/handles?q=${customer.tag}`);
  await expectAccessible(page, "handles");
  await page.getByRole("link", { name: /^RH/ }).click();
  await expect(page.getByRole("row", { name })).toContainText("Registrant");
  await expectAccessible(page, "a handle");

  await page.getByRole("button", { name: "Delete" }).click();
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("It is a contact of 1 domain");
  await dialog.getByRole("button", { name: "Back to the handle" }).click();

  await page.getByRole("button", { name: "Edit" }).click();
  await expect(dialog).toContainText("This changes 1 domain");
  await dialog.getByLabel("Name", { exact: true }).fill(`Mere ${customer.tag}`);
  await dialog.getByLabel("Suburb or second line").clear();
  await expect(notice(dialog, "new UDAI")).toBeVisible();
  await dialog.getByRole("button", { name: "Save handle" }).click();
  await expect(dialog).toContainText("Confirm that you mean it");
  await expectAccessible(page, "the edit of a handle");
  await dialog.getByLabel("I mean to change the registrant").check();
  await dialog.getByRole("button", { name: "Save handle" }).click();
  await expect(notice(dialog, "The handle is changed")).toBeVisible();

  const { RegistrantContact } = (await registryOf(dataDir).details(name))!;
  expect([RegistrantContact?.Name, RegistrantContact?.PostalAddress?.Address2 ?? ""]).toEqual([
    `Mere ${customer.tag}`,
    "",
  ]);
  await visit(page, `/domains/${name}`);
  await expect(page.getByRole("region", { name: "Contacts" })).toContainText(`Mere ${customer.tag}`);
  await expect(page.getByRole("region", { name: "Contacts" })).not.toContainText("Kamo");
});

test("a handle is created for a customer, and deleted while unused", async ({ page, dataDir }) => {
  await startSession(page);
  const { tag } = await addCustomer(page);
  const atRegistry = async () =>
    (await registryOf(dataDir).ask({ Action: "HandleDetailsQry", HandleIdFilter: [tag] })).Handle;
  await page.getByRole("button", { name: "New handle" }).click();
  await page.getByLabel("Handle id").fill("a*");
  await page.getByLabel("out of Whois").check();
  await page.getByRole("button", { name: "Create handle" }).click();
  await expect(page.getByLabel("Handle id")).toHaveAccessibleDescription(/3 to 16 characters/);
  await expectAccessible(page, "a new handle");
  await page.getByLabel("Handle id").fill(tag);
  await page.getByRole("button", { name: "Create handle" }).click();
  await page.getByRole("link", { name: "Open the handle" }).click();
  expect(await atRegistry()).toMatchObject([{ Privacy: true, PostalAddress: { PostalCode: "0110" } }]);

  await page.getByRole("button", { name: "Delete" }).click();
  await expectAccessible(page, "the deletion of a handle");
  await page.getByRole("button", { name: "Delete handle" }).click();
  await page.getByRole("link", { name: "Back to handles" }).click();
  await expect(page).toHaveURL("/handles");
  expect(await atRegistry()).toEqual([]);
});
