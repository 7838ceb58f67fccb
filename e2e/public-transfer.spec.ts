import type { Page } from "@playwright/test";
import pg from "pg";
import { dumpDatabase } from "@/testing/dump";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, press, signIn } from "./support/steps";
import { type Connections, databaseUrlOf, expect, readConnections, test } from "./support/test";

const phone = { width: 375, height: 740 };
test.use({ viewport: phone });

const heading = (page: Page, name: string | RegExp) => page.getByRole("heading", { level: 1, name });

async function audit(page: Page, what: string) {
  await expectAccessible(page, what);
  await page.setViewportSize(phone);
}

async function rivalDomain(dataDir: string, details = {}) {
  const name = newName();
  const email = `${name.split(".")[0]}@tieke.example`;
  const registrant = { name: "Tīeke Tours Ltd", email };
  return { name, email, udai: (await registryOf(dataDir).registerAtRival(name, { registrant, ...details })).udai };
}

async function enter(page: Page, { name, udai }: { name: string; udai: string }, row = 0) {
  await page.getByRole("textbox", { name: "Domain name" }).nth(row).fill(name);
  await page.getByRole("textbox", { name: "UDAI" }).nth(row).fill(udai);
}

async function askForCode(page: Page) {
  await page.getByRole("checkbox", { name: /I accept the terms/ }).check();
  await press(page, "Email me a code");
}

async function typeCode(page: Page, connections: Connections, email: string, after = 0) {
  const mail = await waitForMail(connections, email, /Your code/, after);
  await page.getByLabel("Code from the email").fill(/Your code is (\d{6})/.exec(mail.text)![1]!);
  return mail.id;
}

/** From a filled-in first form to the terms, going back each way on the road. */
async function confirmDetails(page: Page, domain: { name: string; udai: string }, look: (what: string) => unknown) {
  await page.getByRole("textbox", { name: "UDAI" }).press("Enter");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Tīeke Tours Ltd");
  await expect(page.getByText(/name servers/)).toBeVisible();
  await page.getByLabel("Street address").fill("7 Kōwhai Lane");
  await page.getByLabel("Keep my address and phone number private").check();
  await page.getByLabel("Renew it now?").selectOption("12");
  await press(page, "Back");
  await expect(page.getByRole("textbox", { name: "UDAI" })).toHaveValue(domain.udai);
  await press(page, "Continue");
  await expect(page.getByLabel("Street address")).toHaveValue("7 Kōwhai Lane");
  await look("transfer details");
  await press(page, "Continue");
  await expect(heading(page, "Look it over")).toBeVisible();

  await page.goBack();
  await expect(page.getByLabel("Street address")).toHaveValue("7 Kōwhai Lane");
  await expect(page.getByLabel("Keep my address and phone number private")).toBeChecked();
  await expect(page.getByLabel("Renew it now?")).toHaveValue("12");
  await page.goBack();
  await expect(page.getByRole("textbox", { name: "Domain name" })).toHaveValue(domain.name);
  await expect(page.getByRole("textbox", { name: "UDAI" })).toHaveValue(domain.udai);
  await press(page, "Continue");
  await press(page, "Continue");
  await expect(page.getByRole("region", { name: "Your request" })).toContainText(/including GST\$\d+\.\d\d/);
}

test("a registrant on a phone brings a domain in, and is told so again if they ask twice", async ({
  page,
  dataDir,
  connections,
}) => {
  test.slow();
  const domain = await rivalDomain(dataDir);
  await page.goto(`/transfer?domain=${domain.name}`);
  await expect(page.getByRole("textbox", { name: "Domain name" })).toHaveValue(domain.name);
  await audit(page, "transfer start");
  await enter(page, { ...domain, udai: "abcdefgh" });
  await press(page, "Add another domain");
  await enter(page, { name: newName(), udai: "abcdefgh" }, 1);
  await press(page, "Continue");
  await expect(page.getByText(/is wrong, or more than 30 days old/)).toBeVisible();
  await expect(page.getByText(/is not registered/)).toBeVisible();
  await audit(page, "transfer refused");
  await press(page, "Remove domain 2");
  await expect(page.getByRole("textbox", { name: "UDAI" })).toHaveCount(1);
  await enter(page, domain);
  await confirmDetails(page, domain, (what) => audit(page, what));
  await audit(page, "transfer terms");
  await askForCode(page);
  const mailed = await typeCode(page, connections, domain.email);
  await audit(page, "transfer code");
  await press(page, /^Transfer my domain for \$/);
  await expect(heading(page, /Your domain is now with/)).toBeVisible({ timeout: 30_000 });
  await expect(page.getByText(/It is renewed for 1 year/)).toBeVisible({ timeout: 30_000 });
  await audit(page, "transfer done");

  const status = page.url();
  expect(linkIn(await waitForMail(connections, domain.email, /is now with/))).toBe(status);
  expect((await registryOf(dataDir).details(domain.name))?.RegistrantContact).toMatchObject({
    Privacy: true,
    PostalAddress: { Address1: "7 Kōwhai Lane" },
  });

  await page.context().clearCookies();
  await page.goto("/transfer");
  await enter(page, domain);
  await press(page, "Continue");
  await page.getByLabel("Email address").fill(domain.email);
  await audit(page, "transfer repeated");
  await press(page, "Email me a code");
  await typeCode(page, connections, domain.email, mailed);
  await press(page, "Show me the result");
  await expect(page).toHaveURL(status);
});

test("with JavaScript off, and the UDAI in no log, address or table", async ({ browser, page: desk, ownPortal }) => {
  const { dataDir, url } = ownPortal;
  const connections = readConnections(dataDir);
  const db = new pg.Pool({ connectionString: databaseUrlOf(dataDir) });
  const context = await browser.newContext({ javaScriptEnabled: false, viewport: phone, baseURL: url });
  const visited: string[] = [];
  context.on("request", (request) => visited.push(request.url()));
  // No proxy is named, so neither may be believed.
  await context.setExtraHTTPHeaders({ "x-forwarded-for": "192.0.2.9", "x-rehita-client": "192.0.2.9" });
  const page = await context.newPage();
  try {
    await db.query('UPDATE "PublicSite" SET "transfersNeedApproval" = true');
    const [domain, cancelled] = [await rivalDomain(dataDir), await rivalDomain(dataDir, { cancelled: true })];
    await page.goto("/transfer");
    await enter(page, { ...domain, udai: "abcdefgh" });
    await press(page, "Continue");
    await expect(page.getByText(/is wrong, or more than 30 days old/)).toBeVisible();
    await enter(page, domain);
    await confirmDetails(page, domain, () => undefined);
    await askForCode(page);
    await typeCode(page, connections, domain.email);
    await press(page, /^Transfer my domain/);
    await expect(heading(page, "We have your request")).toBeVisible();
    expect(await context.cookies()).toMatchObject([{ httpOnly: true, sameSite: "Lax" }]);

    await desk.goto(`${url}/transfer`);
    await enter(desk, cancelled);
    await press(desk, "Continue");
    await expect(desk.getByLabel("Restore it")).toBeChecked();
    await audit(desk, "transfer cancelled");
    await press(desk, "Continue");
    await askForCode(desk);
    await typeCode(desk, connections, cancelled.email);
    await press(desk, "Transfer my domain");
    await expect(heading(desk, "We have your request")).toBeVisible();
    const declined = desk.url();

    await signIn(desk, "Staff", url);
    await desk.getByRole("link", { name: /2 transfers are waiting for approval/ }).click();
    await expect(desk.getByRole("listitem").filter({ hasText: domain.name })).toContainText("from 127.0.0.1");
    await audit(desk, "transfers waiting");
    await press(desk, `Decline ${cancelled.name}`);
    await desk.getByLabel("Reason").fill("Please ring us about this name.");
    await audit(desk, "transfers decline");
    await press(desk, "Decline and tell them");
    await expect(desk.getByRole("dialog")).toBeHidden();
    await press(desk, `Approve ${domain.name}`);
    await expect(desk.getByText("Nothing is waiting")).toBeVisible({ timeout: 20_000 });
    await desk.getByRole("link", { name: "In", exact: true }).click();
    await expect(desk.getByRole("row").filter({ hasText: domain.name })).toContainText("Done", { timeout: 20_000 });
    await audit(desk, "transfers in");
    await desk.goto(declined);
    await expect(desk.getByText("Please ring us about this name.")).toBeVisible();
    await audit(desk, "transfer declined");

    await waitForMail(connections, domain.email, /is now with/);
    await page.getByRole("link", { name: "Check again" }).click();
    await expect(heading(page, /Your domain is now with/)).toBeVisible();
    await expect(page.getByText(/It is renewed for 1 year/)).toBeVisible();

    const kept = [await dumpDatabase(db), visited.join("\n"), ownPortal.run!.stdout, ownPortal.run!.stderr].join("\n");
    expect(kept.includes(domain.name) && kept.includes("/transfer/details")).toBe(true);
    expect([domain.udai, cancelled.udai].filter((udai) => kept.includes(udai))).toEqual([]);
  } finally {
    await Promise.all([context.close(), db.end()]);
  }
});

test("refuses another site's form, one too large, a made-up status address and a stranger at the staff page", async ({
  page,
  request,
}) => {
  await page.goto("/transfer");
  await enter(page, { name: newName(), udai: "abcdefgh" });
  const shown = await page.evaluate(
    () => Object.fromEntries(new FormData(document.forms[0])) as Record<string, string>,
  );
  const post = (origin: string, more = "") =>
    request.post("/transfer", { multipart: { ...shown, more }, headers: { origin }, maxRedirects: 0 });
  const ours = new URL(page.url()).origin;
  const elsewhere = await post("https://elsewhere.example");
  expect([elsewhere.status() >= 400, elsewhere.headers()["set-cookie"]]).toEqual([true, undefined]);
  expect((await post(ours, "x".repeat(1_100_000))).status()).toBe(413);
  expect((await post(ours)).status()).toBe(303);
  expect((await request.get(`/transfer/status/${"0".repeat(64)}`)).status()).toBe(404);
  expect((await request.get("/transfer/code")).url()).toMatch(/\/transfer$/);
  expect((await request.get("/transfers")).url()).toContain("/sign-in");
});

test("a form that an earlier release drew leads back to the page, with a reason", async ({ request }) => {
  const answer = await request.post("/transfer/send", { form: { stage: "domains", "udai.0": "abcdefgh" } });
  expect(answer.url()).toMatch(/\/transfer\?updated$/);
  expect(await answer.text()).toContain("Your last step was not sent");
});
