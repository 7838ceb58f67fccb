import type { Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { addCustomer } from "./support/customers";
import { startEmptySandbox } from "./support/empty-sandbox";
import { registryOf } from "./support/registry";
import {
  chargeRows,
  chooseCustomer,
  follow,
  notice,
  press,
  register,
  startRegistering,
  startSession,
  visit,
} from "./support/steps";
import { expect, readConnections, test } from "./support/test";

const KOWHAI = "xn--kwhai-g9a.co.nz";
const CODE = "authorisation code (UDAI)";

const card = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const dialog = (page: Page) => page.getByRole("dialog").last();

async function finish(page: Page, button: string | RegExp, words: string, close = "Back to the domain") {
  await press(page, button);
  await expect(notice(dialog(page), words)).toBeVisible();
  await press(page, close);
}

/** From the Sandbox page, with the code that it shows. */
async function beginTransfer(page: Page, name: string) {
  await visit(page, "/sandbox");
  const code = await page.getByRole("row", { name }).getByRole("code").innerText();
  await follow(page, `Transfer ${name}`);
  return code;
}

async function enterCode(page: Page, code: string) {
  await page.getByRole("textbox", { name: "Authorisation code" }).fill(code);
  await press(page, "Continue");
}

test("what EPP adds to the main journey, in .nz and .example", async ({ page, newPortal }) => {
  test.setTimeout(900_000);
  const portal = await newPortal();
  await startEmptySandbox(portal, "--protocol", "epp");
  const registry = registryOf(portal.dataDir);
  const connections = readConnections(portal.dataDir);
  /** The registry's own lines for a name, such as "Create 24". */
  const billed = async (name: string) => {
    const statement = await (await page.request.get(`${portal.url}/api/sandbox/statement`)).text();
    return parse<Record<string, string>>(statement, { columns: true })
      .filter((line) => line["Domain Name"] === name)
      .map((line) => `${line["Transaction Type"]} ${line["Term Months"]}`);
  };
  await startSession(page, "Admin", portal.url);
  await addCustomer(page, { name: "Tōtara Bakery Ltd" });
  const registrant = { name: "Kea Alpine Tours Ltd", email: "office@kea.example" };
  for (const name of ["hoiho.co.nz", "tieke-tours.example"]) {
    await registry.registerAtRival(name, { termMonths: 24, ageDays: 90, registrant });
  }

  await test.step("whole years, and two name servers or none", async () => {
    await visit(page, `/register?name=${KOWHAI}`);
    const term = page.getByRole("combobox", { name: "Term" });
    await expect(term.getByRole("option")).toHaveText([/^1 year/, /^2 years/, /^3 years/, /^5 years/, /^10 years/]);
    await term.selectOption("24");
    await chooseCustomer(page);
    await page.getByRole("checkbox", { name: "out of the Whois" }).check();
    await page.getByRole("textbox", { name: "Name server 1" }).fill("ns1.example.net");
    await press(page, /^Register until/);
    await expect(page.getByText("needs at least 2 name servers, or none")).toBeVisible();
    await page.getByRole("textbox", { name: "Name server 2" }).fill("ns2.example.net");
    await press(page, /^Register until .* for \$92\.00/);
    await follow(page, "Open the domain");
    await expect(card(page, "Contacts")).toContainText("Privacy is on");
    expect(await billed(KOWHAI)).toEqual(["Create 24"]);
  });

  await test.step("lock and edit", async () => {
    await press(page, "Change the locks");
    await page.getByRole("checkbox", { name: "Edit lock" }).check();
    await finish(page, "Save the locks", "The locks are saved");
    await expect(card(page, "Registration")).toContainText("Edit lock");
    await press(page, "Edit the name servers");
    await page.getByRole("textbox", { name: "Name server 1" }).fill("ns1.kōwhai.co.nz");
    await page.getByRole("textbox", { name: "IPv4 address" }).fill("192.0.2.53");
    await expectAccessible(page, "an edit that a lock forbids");
    await press(page, "Lift the edit lock");
    await expect(notice(dialog(page), "edit lock")).toHaveCount(0);
    await finish(page, "Save the name servers", "The name servers are saved");
    await expect(card(page, "Name servers")).toContainText("192.0.2.53");
  });

  await test.step("a premium name", async () => {
    const button = await startRegistering(page, "premium-kea.example");
    await expect(button).toContainText("$287.50");
    await expect(page.getByRole("checkbox", { name: "out of the Whois" })).toHaveCount(0);
    await button.click();
    await expect(page.getByText("has not been agreed to")).toBeVisible();
    await expectAccessible(page, "a premium name");
    await page.getByRole("checkbox", { name: "has agreed to the premium price" }).check();
    await button.click();
    await follow(page, "Open the domain");
    await expect(chargeRows(page, "Registration")).toContainText("$287.50");
  });

  await test.step("a transfer that waits, in each direction", async () => {
    const name = "tieke-tours.example";
    await enterCode(page, await beginTransfer(page, name));
    await chooseCustomer(page);
    await press(page, `Transfer ${name} in for $46.00`);
    await expect(notice(page, `${name} has been asked for`)).toBeVisible();
    expect(await billed(name)).toEqual([]);

    const ours = await register(page, "wanted.example");
    await visit(page, "/sandbox");
    await page.getByRole("textbox", { name: "One of our domains" }).fill(ours);
    await press(page, "Have the rival take it");
    await expect(notice(page, `The rival has asked for ${ours}`)).toBeVisible();
    await visit(page, "/transfers?view=undecided");
    await expect(page.getByRole("table", { name: "Undecided transfers" }).getByRole("link")).toHaveCount(2);
    await expectAccessible(page, "undecided transfers");
    await follow(page, ours);
    await expect(page.getByRole("button", { name: "Renew", exact: true })).toHaveCount(0);
    await press(page, `Reject ${ours}`);
    await finish(page, "Reject it", "The transfer is rejected", "Done");
    await expect(page.getByRole("button", { name: "Renew", exact: true })).toBeVisible();

    await visit(page, "/sandbox");
    await press(page, `Approve ${name}`);
    await expect(card(page, "Answer as the rival")).toHaveCount(0);
    await visit(page, `/domains/${name}`);
    await expect(chargeRows(page, "$46.00")).toHaveCount(1);
    expect(await billed(name)).toEqual(["Transfer Renewal 12"]);
  });

  await test.step("a bulk job across both zones", async () => {
    await visit(page, "/bulk/new?action=renew");
    await page.getByRole("textbox", { name: "Names" }).fill("kōwhai.co.nz\nwanted.example\npremium-kea.example");
    await press(page, "Preview");
    await page.getByLabel("Reason").fill("Ticket 4417");
    await press(page, /^Renew 2 domains/);
    await expect(page.getByRole("row").filter({ hasText: "Done" })).toHaveCount(2);
    expect([await billed(KOWHAI), await billed("premium-kea.example")]).toEqual([
      ["Create 24", "Renew 12"],
      ["Create 12"],
    ]);
  });

  const email = "office@hoiho.example";
  const code = await beginTransfer(page, "hoiho.co.nz");
  await test.step("a registrant brings a domain in", async () => {
    await page.context().clearCookies();
    await visit(page, "/transfer?domain=hoiho.co.nz");
    await enterCode(page, code);
    await expect(page.getByText("Tell us who holds it.")).toBeVisible();
    const holder = { Name: "Hoiho Trust", Email: email, Phone: "03 555 0100", "Street address": "7 Kōwhai Lane" };
    for (const [label, value] of Object.entries({ ...holder, "Town or city": "Dunedin", Postcode: "9016" })) {
      await page
        .getByRole("textbox", { name: new RegExp(`^${label}`) })
        .first()
        .fill(value);
    }
    await press(page, "Continue");
    await page.getByRole("checkbox", { name: /I accept the terms/ }).check();
    await press(page, "Email me a code");
    const { text } = await waitForMail(connections, email, /Your code/);
    await page.getByLabel("Code from the email").fill(/Your code is (\d{6})/.exec(text)![1]!);
    await press(page, /^Transfer my domain/);
    await waitForMail(connections, email, /is now with/);
  });

  await test.step("and looks after it", async () => {
    await visit(page, "/my");
    await page.getByLabel("Email address").fill(email);
    await press(page, "Mail me a link");
    await page.goto(linkIn(await waitForMail(connections, email, /^Sign in/)));
    await press(page, "Sign in");
    await page.getByRole("link", { name: "hoiho.co.nz" }).click();
    await expect(page.getByRole("main")).toContainText("7 Kōwhai Lane");
    await follow(page, "Change privacy");
    await page.getByRole("radio", { name: "Keep them private" }).check();
    await press(page, "Save");
    await expect(notice(page, "Privacy is on")).toBeVisible();
    await follow(page, `Get an ${CODE}`);
    await press(page, `Get an ${CODE}`);
    await expect(page.getByRole("code")).toHaveText(/^[A-Za-z0-9]{16}$/);
  });

  expect(portal.run.stdout + portal.run.stderr, "the log").not.toContain(code);
});
