import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { withConnection } from "@/lib/platform/postgres/connect";
import { expectAccessible } from "./support/accessibility";
import { addCustomer } from "./support/customers";
import { chooseCustomer, newName, notice, startSession, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

async function download(page: Page, link: Locator) {
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await file.path(), "utf8");
}

const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });

test("a customer's discount goes from the register button to their invoice, statement and Xero", async ({ page }) => {
  test.slow();
  await startSession(page, "Admin");
  const customer = await addCustomer(page);
  const [card, dialog] = [page.getByRole("region", { name: "Billing" }), page.getByRole("dialog")];
  await button(card, "Discount and GST").click();
  await dialog.getByLabel("Discount (%)").fill("10");
  await dialog.getByLabel("Charge GST at 0%").check();
  await button(dialog, "Save").click();
  await expect(dialog).toContainText("Note what shows that they are not resident");
  await expectAccessible(page, "a discount and GST");
  await dialog.getByLabel("Charge GST at 0%").uncheck();
  await button(dialog, "Save").click();
  await expect(card).toContainText("10%");

  const name = newName();
  await visit(page, `/register?name=${name}`);
  await chooseCustomer(page, customer.name);
  await page.getByRole("button", { name: /^Register until .* for \$41\.40$/ }).click();
  await expect(notice(page, "is registered")).toBeVisible();

  await visit(page, customer.path);
  await button(card, "Add an adjustment").click();
  await dialog.getByLabel("Amount without GST").fill("5");
  await dialog.getByLabel("Domain").fill(name);
  await dialog.getByLabel("Reason").fill("Sorry for the wait");
  await expect(dialog).toContainText("$5.00 plus $0.75 GST at 15% is a credit of $5.75");
  await expectAccessible(page, "an adjustment");
  await button(dialog, "Add adjustment").click();
  await expect(card).toContainText("$35.65 with GST");
  await button(card, "Issue invoices").click();
  await button(dialog, "Issue").click();
  await expect(notice(dialog, "Issued 1 invoice and 1 credit note")).toBeVisible();
  await expectAccessible(page, "invoices issued");
  await button(dialog, "Done").click();
  await expect(card).toContainText("2 documents");
  await expectAccessible(page, "a customer with billing");

  await card.getByRole("link", { name: "2 documents" }).click();
  await expect(page.getByRole("heading", { name: "Invoices for" })).toBeVisible();
  await expectAccessible(page, "the invoices");
  await page.getByRole("link", { name: /^DOM-/ }).click();
  const invoice = page.getByRole("article", { name: "Tax invoice" });
  await expect(invoice).toContainText(/GST number 123-456-785.*Whangārei 0110.*\$36\.00.*\$5\.40.*\$41\.40/s);
  const number = await page.getByRole("heading", { level: 1 }).innerText();
  await expectAccessible(page, "an invoice");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(page.getByRole("button")).toHaveCount(0);
  await expect(invoice).toBeVisible();
  await page.emulateMedia({ media: null });

  await visit(page, customer.path);
  await card.getByRole("link", { name: "Statement" }).click();
  await expect(page.getByRole("article", { name: "Statement" })).toContainText(/Sorry for the wait.*\$35\.65/s);
  await expectAccessible(page, "a customer statement");

  await visit(page, "/billing/export");
  await button(page, "Export sales").click();
  const csv = await download(page, page.getByRole("link", { name: "Download sales CSV" }));
  expect(csv.split("\r\n").filter((row) => row.includes(name))).toEqual([
    expect.stringMatching(new RegExp(`,${number},.*,1,36.00,,200,15% GST on Income,5.40,`)),
    expect.stringContaining(`(corrects ${number}),1,-5.00,,200,15% GST on Income,-0.75,`),
  ]);
  await expectAccessible(page, "an export");

  await visit(page, `/billing/charges?q=${name}`);
  await button(page, "Reverse: Sorry for the wait").click();
  await expectAccessible(page, "reversing an adjustment");
  await button(dialog, "Charge $5.75").click();
  await expect(page.getByRole("table", { name: "Charges" })).toContainText("Reversed: Sorry for the wait");
  await expect(page.getByRole("button", { name: /^Reverse/ })).toHaveCount(0);
});

test("billing staff import a statement, whose columns are then remembered", async ({ page, ownPortal }) => {
  await startSession(page, "Billing", ownPortal.url);
  await visit(page, "/billing/statements");
  await expectAccessible(page, "no registry statements");
  const year = new Date().getFullYear() - 1;
  const rows = [
    "Transactions,,",
    "When,Domain,Owed",
    `13/03/${year},kea.co.nz,"$1,234.50"`,
    `14/03/${year},kea.co.nz,(22.00)`,
    `15/03/${year},xn--whnau-gwa.nz,22.00`,
    `16/03/${year},Adjustment,(22.00)`,
  ];
  const choose = async (total: string) => {
    const buffer = Buffer.from([...rows, `Total,,"${total}"`].join("\r\n"));
    await expect(page.getByLabel("Choose a file")).toBeEnabled();
    await page.getByLabel("Choose a file").setInputFiles({ name: "march.csv", mimeType: "text/csv", buffer });
  };

  await choose("$1,212.50");
  await page.getByLabel("Date", { exact: true }).selectOption("A: When");
  await page.getByLabel("Amount", { exact: true }).selectOption("C: Owed");
  await button(page, "Preview").click();
  await expect(page.getByText("Say whether the amounts include GST.")).toBeVisible();
  await page.getByRole("radio", { name: "Without GST" }).check();
  await button(page, "Preview").click();
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("total agrees with its lines");
  await expect(page.getByRole("table", { name: "The first lines" })).toContainText("whānau.nz");
  await expect(page.getByLabel("Last day")).toHaveValue(`${year}-03-31`);
  await page.getByLabel("Row 6 is taken as").selectOption("Left out");
  await expect(button(page, "Import 3 new lines")).toBeEnabled();
  await expectAccessible(page, "the preview of a statement");
  await button(page, "Import 3 new lines").click();
  await expect(notice(page, "Added 3 lines")).toContainText("$1,234.50");
  await expect(page.getByRole("table", { name: "Latest imports" })).toContainText("march.csv");

  await choose("$1,300.00");
  await expect(notice(page, "those of the last statement")).toBeVisible();
  await button(page, "Preview").click();
  await expect(notice(page, "Row 7 gives a total of $1,300.00")).toBeVisible();
  await expectAccessible(page, "a statement that does not add up");

  await button(page, "Undo the import of march.csv").click();
  await expectAccessible(page, "undoing an import");
  await button(page.getByRole("dialog"), "Undo import").click();
  await expect(page.getByRole("table", { name: "Latest imports" })).toContainText("Undone on");

  // Holding the ledger keeps the import from its end, however fast the machine.
  await button(page, "Choose another file").click();
  await choose("$1,212.50");
  await page.getByLabel("Date", { exact: true }).selectOption("A: When");
  await page.getByLabel("Amount", { exact: true }).selectOption("C: Owed");
  await page.getByRole("radio", { name: "Without GST" }).check();
  await button(page, "Preview").click();
  await expect(button(page, "Import 4 new lines")).toBeEnabled();
  await withConnection(databaseUrlOf(ownPortal.dataDir), async (holder) => {
    await holder.query(`SELECT pg_advisory_lock(hashtextextended('ledger ' || id, 0)) FROM "Connection"`);
    await button(page, "Import 4 new lines").click();
    await expect(page.getByRole("progressbar", { name: "Importing a statement" })).toBeVisible();
    await expectAccessible(page, "an import under way");
    await visit(page, "/billing/statements");
    await button(page.getByRole("region", { name: "Importing a statement" }), "Stop").click();
    await expect(page.getByText("Stopping…")).toBeVisible();
  });
  await expect(notice(page, "did not finish")).toContainText("It was stopped by");
  await expect(page.getByRole("table", { name: "Latest imports" }).getByText("march.csv")).toHaveCount(1);
});

test("billing staff set prices ahead and read the reports, and other roles cannot", async ({ page, context }) => {
  test.slow();
  await startSession(page, "Billing");
  await visit(page, "/billing/prices");
  const dialog = page.getByRole("dialog");
  await button(page.getByRole("region", { name: "Today’s prices for .nz" }), "Set a price").click();
  await dialog.getByRole("radio", { name: "Wholesale" }).check();
  await dialog.getByLabel("Price without GST").fill("23.45");
  await dialog.getByLabel("Starts on").fill("2099-07-01");
  await expectAccessible(page, "setting a price");
  await button(dialog, "Save price").click();
  const ahead = page.getByRole("row").filter({ hasText: "$23.45" });
  await expect(ahead).toContainText("To come");
  await expectAccessible(page, "the prices");
  await button(ahead, "Withdraw").click();
  await expect(ahead).toHaveCount(0);

  const tab = async (name: string, heading = name) => {
    await page.getByRole("navigation", { name: "Billing" }).getByRole("link", { name }).click();
    await expect(page.getByRole("heading", { level: 1, name: heading })).toBeVisible();
  };
  await tab("Charges");
  await expectAccessible(page, "the charges");
  await tab("Reports");
  await expectAccessible(page, "the reports");
  const toCome = page.getByRole("region", { name: "charges to come" });
  expect((await download(page, toCome.getByRole("link", { name: "Export" }))).trim().split("\r\n")).toHaveLength(13);
  await tab("Setup", "Billing setup");
  await button(page, "Edit your details").click();
  await dialog.getByLabel("GST number").fill("123-456-789");
  await button(dialog, "Save").click();
  await expect(dialog).toContainText("That is not a GST number");
  await expectAccessible(page, "the details on invoices");

  await context.clearCookies();
  await startSession(page, "Read-only");
  await visit(page, "/billing/settings");
  await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
  await expectAccessible(page, "the billing setup");
  await context.clearCookies();
  await startSession(page, "Staff");
  await visit(page, "/billing/invoices");
  await expect(page).toHaveURL(/not-allowed/);
  expect((await page.request.get("/api/billing/charges")).status()).toBe(403);
});
