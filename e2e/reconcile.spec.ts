import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { formatCents, readDollars } from "@/lib/platform/money";
import { endOfMonth, monthOf, spellMonth, startOfMonth } from "@/lib/platform/months";
import { withConnection } from "@/lib/platform/postgres/connect";
import { dollarsToCents, toTimestamp } from "@/lib/registry/protocols/srs";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { notice, signIn, startSession, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

const zone = "Pacific/Auckland";
const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("main").getByRole("link", { name, exact: true });
const bridgeRow = (page: Page, words: string) =>
  page.getByRole("table", { name: "Bridge" }).getByRole("row").filter({ hasText: words });

async function openStep(page: Page, step: string) {
  await bridgeRow(page, step).getByRole("link").click();
  await expect(page.getByRole("heading", { name: step })).toBeVisible();
}

test("billing staff take a month from fetch to close to export, and cannot change a domain @journey", async ({
  page,
  ownPortal,
}) => {
  const registry = registryOf(ownPortal.dataDir);
  const month = monthOf(new Date(Date.now() - 150 * 86_400_000), zone);
  const [from, to] = [startOfMonth(month, zone), new Date(endOfMonth(month, zone).getTime() - 1_000)];
  await startSession(page, "Billing", ownPortal.url);
  await visit(page, "/billing");
  await expect(async () => {
    await page.reload();
    await expect(page.getByRole("row", { name: spellMonth(month) })).toContainText("Ready to close", {
      timeout: 1_000,
    });
  }).toPass();
  await expectAccessible(page, "the months");
  await link(page, spellMonth(month)).click();
  await expect(notice(page, "Every line is explained")).toBeVisible();

  const { rows } = await withConnection(databaseUrlOf(ownPortal.dataDir), (client) =>
    client.query(
      `SELECT name, "registeredAt" FROM "Domain" WHERE "registeredAt" BETWEEN $1 AND $2 AND name !~ 'xn--' ORDER BY name`,
      [from, to],
    ),
  );
  const [debited, lost] = rows;
  await registry.control("POST", "/registry/adjust", { name: debited.name, type: "debit", months: 2, at: to });
  for (const name of ["stray.nz", "waif.nz"]) {
    await registry.control("POST", "/registry/adjust", { name, type: "debit", months: 12, at: to });
  }
  await registry.control("POST", "/registry/misbill", {
    name: lost.name,
    periodStart: lost.registeredAt,
    remove: true,
  });
  const TransDateRange = { From: toTimestamp(from), To: toTimestamp(to) };
  const { BillingTrans } = await registry.ask({ Action: "RegistrarAccountQry", TransDateRange });
  const billed = BillingTrans.reduce((sum, { Amount }) => sum + dollarsToCents(Amount), 0);

  await button(page, "Fetch now").click();
  await expect(notice(page, "4 exceptions need a person")).toBeVisible();
  await expect(bridgeRow(page, "The registry billed")).toContainText(formatCents(billed));
  await expect(button(page, "Close month")).toHaveCount(0);
  const shown = await page.getByRole("table", { name: "Bridge" }).locator("tbody td:last-child").allInnerTexts();
  const amounts = shown.map((text) => readDollars(text.replace("+", ""))!);
  expect(amounts.slice(0, -1).reduce((sum, cents) => sum + cents)).toBe(amounts.at(-1));

  await page.getByLabel("Invoice total").fill(formatCents(billed + 1));
  await page.getByLabel("It includes GST").uncheck();
  await button(page, "Compare").click();
  await expect(notice(page, "The invoice is $0.01 more")).toBeVisible();
  await expectAccessible(page, "a month with exceptions");
  await page.getByLabel("Invoice total").fill(formatCents(billed));
  await button(page, "Compare").click();
  await expect(notice(page, "The invoice agrees")).toBeVisible();

  await link(page, "Charge…").click();
  await expect(button(page, "Charge $8.00 plus GST")).toBeEnabled();
  await expectAccessible(page, "charging for an exception");
  await button(page, "Charge $8.00 plus GST").dblclick();
  await expect(notice(page, "3 exceptions need a person")).toBeVisible();

  await openStep(page, "A refund not passed on");
  await link(page, "Credit…").click();
  await page.getByRole("button", { name: /^Credit \$/ }).click();
  await expect(notice(page, "2 exceptions need a person")).toBeVisible();
  await openStep(page, "Settled by hand");
  await expectAccessible(page, "settled exceptions");
  await page.getByRole("button", { name: /^Reverse: Credited/ }).click();
  await expect(notice(page, "3 exceptions need a person")).toBeVisible();

  await openStep(page, "A domain with no customer");
  await page.getByLabel("Choose stray.nz").check();
  await link(page, "Match by hand…").click();
  await page.getByRole("radio").first().check();
  await expectAccessible(page, "matching by hand");
  await button(page, "Match them").click();
  await expect(notice(page, "2 exceptions need a person")).toBeVisible();

  for (const step of ["A domain with no customer", "A refund not passed on"]) {
    await openStep(page, step);
    await link(page, "Write off…").click();
    await button(page, "Write off 1 exception").click();
    await expect(page.getByText("Say why it is written off.")).toBeVisible();
    await page.getByLabel("Note").fill("Agreed with the registry");
    await button(page, "Write off 1 exception").click();
    await expect(bridgeRow(page, "Settled by hand")).toBeVisible();
    await expect(bridgeRow(page, step)).toHaveCount(0);
  }

  await button(page, "Close month").click();
  await expectAccessible(page, "closing a month");
  await button(page.getByRole("dialog"), `Close ${spellMonth(month)}`).click();
  await expect(notice(page, "This month is closed")).toBeVisible();
  await openStep(page, "Settled by hand");
  await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
  await expectAccessible(page, "a closed month");

  await link(page, "Export to Xero").click();
  const bills = page.getByRole("form", { name: "Export bills" });
  await bills.getByLabel("From").fill(`${month}-01`);
  await bills.getByLabel(/^To/).fill(to.toLocaleDateString("en-CA", { timeZone: zone }));
  await button(bills, "Export bills").click();
  const [file] = await Promise.all([page.waitForEvent("download"), link(page, "Download bills CSV").click()]);
  const exported = parse<Record<string, string>>(readFileSync(await file.path()), { columns: true, bom: true });
  // The month's invoice goes whole, and what the registry has yet to invoice waits.
  const [InvoiceId, ...others] = new Set(exported.map((row) => row["*InvoiceNumber"]!));
  expect(others).toEqual([]);
  const invoiced = await registry.ask({ Action: "RegistrarAccountQry", InvoiceId });
  expect(exported.reduce((sum, row) => sum + Number(row["*Quantity"]) * dollarsToCents(row["*UnitAmount"]!), 0)).toBe(
    invoiced.BillingTrans.reduce((sum, { Amount }) => sum + dollarsToCents(Amount), 0),
  );

  await visit(page, `/domains/${debited.name}`);
  await expect(page.getByRole("table", { name: "Charges" }).getByText("billed by the registry")).toHaveCount(1);
  await expect(page.getByRole("main").getByRole("button", { name: /^(Renew|Cancel|Edit)/ })).toHaveCount(0);
  await visit(page, "/register?name=kea-billing.nz");
  await expect(page).toHaveURL(/not-allowed/);
  expect((await page.request.get(`${ownPortal.url}/favicon.ico`)).status()).toBe(200);
});

test("the sample's exceptions show on Home, the read-only role can only look, and staff cannot", async ({
  page,
  context,
}) => {
  await signIn(page, "Read-only");
  await expect(async () => {
    await page.reload();
    await page.getByRole("link", { name: /billing exceptions need a person/ }).click({ timeout: 2_000 });
  }).toPass();
  await page
    .getByRole("row")
    .filter({ hasText: /\d exception/ })
    .last()
    .getByRole("link")
    .click();
  await expect(notice(page, /needs? a person/)).toBeVisible();
  await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
  await expectAccessible(page, "a sample month");
  await page
    .getByRole("link", { name: /^Invoice \d+/ })
    .last()
    .click();
  await expect(page.getByRole("heading", { level: 1, name: /^Invoice/ })).toBeVisible();
  await expectAccessible(page, "one of the registry's invoices");
  await visit(page, "/billing/reconcile?month=2001-01");
  await expectAccessible(page, "an empty month");
  await visit(page, "/billing/reconcile/settle?remedy=writeOff&step=absent");
  await expect(page).toHaveURL(/not-allowed/);

  await context.clearCookies();
  await startSession(page, "Staff");
  await visit(page, "/billing/reconcile");
  await expect(page).toHaveURL(/not-allowed/);
});
