import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { person } from "@/testing/person";
import { workbook } from "@/testing/workbook";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, signIn, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

async function choose(page: Page, name: string, content: string | Buffer) {
  const input = page.getByLabel("Choose a file");
  await expect(input).toBeEnabled();
  await input.setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

async function download(page: Page) {
  const started = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export" }).click();
  return readFileSync(await (await started).path(), "utf8");
}

const row = (page: Page, words: string) =>
  page.getByRole("table", { name: "Rows" }).getByRole("row").filter({ hasText: words });

test("a workbook is mapped, previewed and imported, and its domains are exported", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  const [ours, theirs, free] = [newName(), newName(), newName()];
  const tag = randomBytes(4).toString("hex");
  const reference = `00${parseInt(tag, 16)}`;
  await registry.ask({ Action: "DomainCreate", ActionId: tag, DomainName: ours, Term: 12, RegistrantContact: person });
  const { udai } = await registry.registerAtRival(theirs);
  const customer = [
    "=Pōhutukawa Ltd",
    reference,
    `${tag}@example.nz`,
    "09 555 0100",
    "1 Kea Road",
    "Whangārei",
    "0110",
  ];
  const file = workbook({
    Notes: [["Prepared for the move"]],
    Names: [
      ["Our domains"],
      [],
      ["Site", "Auth Code", "Client", "Ref", "Email", "Phone", "Address", "City", "Postcode"],
      [ours.toUpperCase(), null, ...customer],
      [theirs, udai, ...customer],
      [free],
      ["k?whai.nz"],
    ],
    ".hidden": [["domain"], ["old.nz"]],
  });

  await signIn(page);
  await page.getByRole("navigation", { name: "Main" }).getByText("More").click();
  await page.getByRole("link", { name: "Import", exact: true }).click();
  await expect(page.getByLabel("Choose a file")).toBeEnabled();
  await expectAccessible(page, "the import page");
  await choose(page, "move.xlsx", file);
  await expect(page.getByText("The header of move.xlsx is in row 3.")).toBeVisible();
  await expect(page.getByText(udai)).toHaveCount(0);
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByLabel("Domain", { exact: true })).toHaveAccessibleDescription(/Choose the column/);
  await expectAccessible(page, "the mapping");
  await page.getByLabel("Domain", { exact: true }).selectOption("A: Site");
  await page.getByRole("button", { name: "Preview" }).click();

  await expect(page.getByText("1 domain will be transferred in.")).toBeVisible({ timeout: 60_000 });
  await expect(page.getByText("1 customer will be added.")).toBeVisible();
  await expect(row(page, free)).toContainText("Not registered");
  await expect(row(page, "k?whai.nz")).toContainText('Row 7, column A (Site): "k?whai.nz" seems to have lost a macron');
  expect(await registry.details(theirs)).toBeUndefined();
  await page.getByRole("button", { name: "Import 2 rows" }).click();
  await expect(page.getByText("Enter a reason.")).toBeVisible();
  await expectAccessible(page, "a preview");
  await page.getByLabel("Reason").fill("Moving from another registrar");
  await page.getByRole("button", { name: "Import 2 rows" }).click();

  await expect(notice(page, "The import has finished")).toBeVisible({ timeout: 60_000 });
  await expect(row(page, theirs)).toContainText("Transferred in");
  await expect(row(page, ours)).toContainText("Pōhutukawa Ltd");
  expect((await registry.details(theirs))?.RegistrantRef).toBe(reference);
  await expectAccessible(page, "an import's results");
  await page.getByRole("link", { name: "Needs attention" }).click();
  await expect(row(page, ours)).toHaveCount(0);
  expect((await download(page)).trim().split("\r\n")).toHaveLength(3);

  await visit(page, `/domains?q=${theirs}`);
  const lines = (await download(page)).split("\r\n");
  expect(lines).toEqual([expect.stringMatching(/^\ufeffDomain,/), expect.stringContaining(theirs), ""]);
  expect(lines[1]).toContain(`,'=Pōhutukawa Ltd,"=""${reference}""",`);
});

test("a bad file is refused with its cause, and a preview can be discarded", async ({ page, allowConsoleError }) => {
  allowConsoleError(/422.*api\/uploads/);
  await startSession(page);
  await visit(page, "/import");
  for (const [content, cause] of [
    ["kea.co.nz\n", "has no header row"],
    ["", "is empty"],
    [workbook({ A: [["domain"], ["kea.co.nz"]] }), "really an Excel workbook"],
  ] as const) {
    await choose(page, "list.csv", content);
    await expect(notice(page, cause)).toBeVisible();
  }
  await expectAccessible(page, "a refused file");

  const name = `${newName()}.csv`;
  await choose(page, name, `domain\n${newName()}\n`);
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByRole("heading", { name: "No row of this file can be imported" })).toBeVisible({
    timeout: 60_000,
  });
  await page.getByRole("button", { name: "Discard" }).click();
  await expect(page.getByLabel("Choose a file")).toBeEnabled();
  await expect(page.getByRole("link", { name })).toHaveCount(0);
});

test("each role imports only what it may change", async ({ page, context }) => {
  const upload = async () => (await page.request.put("/api/uploads?name=a.csv", { data: "domain\nkea.nz\n" })).status();
  expect([await upload(), (await page.request.get("/api/exports/customers")).status()]).toEqual([401, 401]);
  await signIn(page, "Read-only");
  expect(await upload()).toBe(403);
  await visit(page, "/import");
  await expect(page).toHaveURL(/not-allowed/);

  await context.clearCookies();
  await startSession(page, "Billing");
  await visit(page, "/import?kind=domains");
  await expect(page.getByRole("heading", { name: "Import customers" })).toBeVisible();
  const tag = randomBytes(4).toString("hex");
  const text = `\ufeffName\tE-mail\tPhone\tAddress\tTown\r\nMāia ${tag}\t${tag}@example.nz\t03 555 0100\t1 Kea Road\tŌamaru\r\n`;
  await choose(page, "customers.txt", Buffer.from(text, "utf16le"));
  await page.getByRole("button", { name: "Preview" }).click();
  await page.getByLabel("Reason").fill("From the accounts system");
  await page.getByRole("button", { name: "Import 1 row" }).click();
  await expect(notice(page, "adding 1 customer")).toBeVisible();
  await expect(row(page, `Māia ${tag}`)).toContainText("Added");

  await visit(page, "/import?kind=customers");
  await choose(page, "mended.csv", `Name,Email,Town,Notes\nMāia ${tag},${tag}@example.nz,Taupō,Moved\n`);
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(row(page, `Māia ${tag}`)).toContainText("Town or city: Ōamaru → Taupō", { timeout: 60_000 });
  await expect(page.getByText("Columns passed over: D (Notes).")).toBeVisible();
  await page.getByLabel("Update 1 customer from the file").check();
  await expectAccessible(page, "a preview of updates");
  await page.getByLabel("Reason").fill("They have moved");
  await page.getByRole("button", { name: "Import 1 row" }).click();
  await expect(notice(page, "1 customer was updated")).toBeVisible();
});
