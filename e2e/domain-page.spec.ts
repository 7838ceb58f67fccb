import type { Page } from "@playwright/test";
import { dsOfKey } from "@/lib/portfolio/domains/dnskey";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import {
  chargeRows,
  chooseCustomer,
  newName,
  notice,
  press,
  register,
  signIn,
  startSession,
  visit,
} from "./support/steps";
import { expect, test } from "./support/test";

const key = "GojIhhXUN/u4v54ZQqGSnyhWJwaubCvTmeexv7bR6edbkrSqQpF64cYbcB7wNcP+e+MAnLr+Wi9xMWyQLc8NAA==";

const card = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const dialog = (page: Page) => page.getByRole("dialog").last();

async function finish(page: Page, button: string | RegExp, words: string) {
  await press(page, button);
  await expect(notice(dialog(page), words)).toBeVisible();
  await press(page, "Back to the domain");
}

test.beforeEach(({ page }) => signIn(page));

test("name servers, glue and DS records, with someone else getting there first", async ({ page, dataDir }) => {
  test.slow();
  const registry = registryOf(dataDir);
  const name = await register(page);
  await visit(page, `/domains/${name}`);

  await press(page, "Edit the name servers");
  await page.getByRole("textbox", { name: "Name server 1" }).fill(`ns1.${name}`);
  await page.getByLabel("IPv4 address").fill("192.0.2.53");
  await page.getByLabel("IPv6 address").fill("2001:DB8:0:0::53");
  const NameServers = { Server: [{ FQDN: "ns.other.example" }] };
  await registry.ask({ Action: "DomainUpdate", ActionId: newName(), DomainNameFilter: [name], NameServers });
  await press(page, "Save the name servers");
  await expect(notice(dialog(page), "was None; now ns.other.example")).toBeVisible();
  await expectAccessible(page, "the name servers dialog");
  await finish(page, "Replace it with mine", "The name servers are saved");
  await expect(card(page, "Name servers")).toContainText("192.0.2.53 · 2001:db8::53");

  await press(page, "Edit the DS records");
  await press(page, "Paste DS or DNSKEY");
  const pasted = (owner: string) =>
    `${owner}. 3600 IN DNSKEY 257 3 13 (\n${key.slice(0, 44)}\n${key.slice(44)} ) ; KSK`;
  await page.getByRole("textbox", { name: "Records" }).fill(pasted("example.net"));
  await press(page, "Add to the list");
  await expect(dialog(page)).toContainText("this record is for example.net");
  await expectAccessible(page, "the paste dialog");
  await page.getByRole("textbox", { name: "Records" }).fill(pasted(name));
  await press(page, "Add to the list");
  await expect(page.getByLabel("Key tag")).toHaveValue("55648");
  await expectAccessible(page, "the DNSSEC dialog");
  await finish(page, "Save the DS records", "The DS records are saved");
  const { digest } = dsOfKey(name, { flags: 257, protocol: 3, algorithm: 13, publicKey: Buffer.from(key, "base64") });
  expect((await registry.details(name))?.DNSSEC?.DS).toMatchObject([{ KeyTag: 55648, Digest: digest }]);

  const entries = card(page, "Timeline").getByRole("listitem");
  await expect(entries.filter({ hasText: "Another tool" })).toContainText("ns.other.example");
  await expect(entries.filter({ hasText: digest })).toHaveCount(1);
  await expectAccessible(page, "a domain's page");

  await press(page, "Cancel the domain");
  await press(page, "Cancel it now");
  await expect(dialog(page)).toContainText("Tick this to give up the name.");
  await expectAccessible(page, "the cancel dialog");
  await page.getByLabel("Give up the name for good").check();
  await finish(page, "Cancel it now", "The domain is cancelled");
  await expect(notice(page, "This name has been released")).toBeVisible();
  await expect(chargeRows(page, "Credit")).toHaveCount(1);
  expect(await registry.charges(name)).toEqual([]);
});

test("the registrant, privacy, customer and UDAI of a name with macrons", async ({ page, dataDir }) => {
  test.slow();
  const registry = registryOf(dataDir);
  const typed = await register(page, `whānau-${newName("maori.nz")}`);
  const name = new URL(`http://${typed}`).hostname;
  await visit(page, `/domains/${typed.replace("maori", "māori")}`);
  const isValid = async (UDAI: string) =>
    (await registry.ask({ Action: "UDAIValidQry", DomainName: name, UDAI })).UDAIValid.Valid;
  const shownCode = () => dialog(page).getByRole("status", { name: "UDAI" }).innerText();

  await press(page, "Change privacy");
  await page.getByLabel("Withhold them").check();
  await expectAccessible(page, "the privacy dialog");
  await finish(page, "Save the privacy setting", "The privacy setting is saved");
  await expect(card(page, "Contacts")).toContainText("Private");

  await press(page, "Edit the registrant");
  await dialog(page).getByLabel("Name", { exact: true }).fill("Mere Kōwhai");
  await expect(notice(dialog(page), "issues a new UDAI")).toBeVisible();
  await expectAccessible(page, "the contact dialog");
  await press(page, "Save the registrant");
  const first = await shownCode();
  expect(await isValid(first)).toBe(true);
  await press(page, "Back to the domain");
  expect((await registry.details(name))?.RegistrantContact).toMatchObject({ Name: "Mere Kōwhai", Privacy: true });

  await press(page, "New UDAI");
  await press(page, "Issue a new UDAI");
  expect([await isValid(await shownCode()), await isValid(first)]).toEqual([true, false]);
  await expectAccessible(page, "the UDAI dialog");
  await press(page, "Back to the domain");

  await press(page, "Change the customer");
  await chooseCustomer(page, "Rimu Books");
  await expectAccessible(page, "the customer dialog");
  await press(page, "Save the customer");
  await expect(card(page, "Customer")).toContainText("Rimu Books");
  await expect(card(page, "Customer")).toContainText((await registry.details(name))!.RegistrantRef!);
});

test("the choice at expiry, a lock, and a cancellation that is undone", async ({ page, dataDir }) => {
  test.slow();
  const registry = registryOf(dataDir);
  const name = newName();
  const { udai } = await registry.registerAtRival(name);
  await visit(page, `/transfer-in?name=${name}`);
  await page.getByRole("textbox", { name: "UDAI" }).fill(udai);
  await press(page, "Check the UDAI");
  await chooseCustomer(page);
  await press(page, `Transfer ${name} in`);
  await page.getByRole("link", { name: "Open the domain" }).click();

  await press(page, "Change what happens at expiry");
  await expectAccessible(page, "the expiry dialog");
  await page.getByLabel("Cancel it").check();
  await press(page, "Save the choice");
  await expect(card(page, "Registration")).toContainText("Cancels");
  await press(page, "Renew");
  await page.getByLabel("Keep renewing it").check();
  await finish(page, /^Renew until/, "Renewed");
  await expect(card(page, "Registration")).toContainText("Renewal: cancelling refunds it until");

  for (const locked of [true, false]) {
    await registry.control("POST", "/registry/lock", { name, locked });
    await press(page, "Refresh from the registry");
    await expect(notice(page, "Nothing can be changed until")).toHaveCount(locked ? 1 : 0);
    await expect(page.getByRole("button", { name: "Edit the name servers" })).toHaveCount(locked ? 0 : 1);
  }

  await press(page, "Cancel the domain");
  await expect(dialog(page)).toContainText(/Refund\$[\d.]+ with GST.*Can be undone until/);
  await finish(page, "Cancel it now", "The domain is cancelled");
  await expect(chargeRows(page, "Credit")).toHaveCount(1);
  await press(page, "Uncancel");
  await expect(dialog(page)).toContainText("nothing to catch up");
  await expectAccessible(page, "the uncancel dialog");
  await finish(page, "Uncancel at no charge", "The domain is active again");
  expect((await registry.details(name))?.Status).toBe("Active");

  await page.context().clearCookies();
  await startSession(page, "Read-only");
  await visit(page, `/domains/${name}`);
  await expect(card(page, "Timeline")).toContainText("Uncancelled");
  await expect(page.getByRole("main").getByRole("button", { name: /Edit|Change|Cancel|UDAI|Refresh/ })).toHaveCount(0);
});
