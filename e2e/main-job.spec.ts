import { formatDate } from "@/components/ui/format-date";
import { addMonths } from "@/lib/platform/calendar";
import { registryOf } from "./support/registry";
import { chargeRows, chooseCustomer, notice, signIn } from "./support/steps";
import { expect, test } from "./support/test";

const KOWHAI = "xn--kwhai-g9a.co.nz";
const DIGEST = "00".padEnd(64, "AB");

test("staff find, register, renew and transfer, and the registry agrees", async ({ page, ownPortal }) => {
  const registry = registryOf(ownPortal.dataDir);
  const nav = page.getByRole("navigation", { name: "Main" });
  const addresses: string[] = [];
  const codes: string[] = [];
  page.on("request", (request) => addresses.push(request.url()));
  await signIn(page, "Staff", ownPortal.url);

  await test.step("find and register kōwhai.co.nz for a new customer", async () => {
    await nav.getByRole("link", { name: "Find a name" }).click();
    await page.getByRole("searchbox", { name: "Name to find" }).fill("Kōwhai".normalize("NFD"));
    await expect(page.getByRole("list", { name: "Names" }).getByRole("listitem")).toHaveCount(12);
    await expect(page.getByRole("listitem", { name: "kōwhai.co.nz" })).toContainText("$46.00 a year");
    await page.getByRole("link", { name: "Register kōwhai.co.nz" }).click();

    await page.getByRole("button", { name: "New customer" }).click();
    const dialog = page.getByRole("dialog", { name: "New customer" });
    const customer = {
      Name: "Tāne Whārangi & <Sons>",
      Email: "tane@example.test",
      Phone: "(09) 555-0100",
      "Street address": "1 Example Road",
      "Town or city": "Whangārei",
      Postcode: "0110",
      Country: "Aotearoa",
      Reference: "00042",
    };
    for (const [name, value] of Object.entries(customer)) await dialog.getByRole("textbox", { name }).fill(value);
    await dialog.getByRole("button", { name: "Add customer" }).click();
    await expect(page.getByRole("combobox", { name: "Customer" })).toContainText(customer.Name);

    await page.getByRole("checkbox", { name: "out of the Whois" }).check();
    await page.getByRole("textbox", { name: "Name server 1" }).fill("ns1.kōwhai.co.nz");
    await page.getByRole("textbox", { name: "IPv4 address" }).fill("192.0.2.53");
    await page.getByRole("textbox", { name: "IPv6 address" }).fill("2001:DB8:0:0::53");
    await page.getByRole("textbox", { name: "Name server 2" }).fill("ns2.example.net");
    await page.getByRole("button", { name: "Add a DS record" }).click();
    await page.getByRole("textbox", { name: "Key tag" }).fill("2371");
    await page.getByRole("textbox", { name: "Digest" }).fill(DIGEST);
    await page.getByRole("combobox", { name: "Term" }).selectOption("24");
    const button = page.getByRole("button", { name: /^Register until/ });
    const promised = await button.innerText();
    await button.click();
    await expect(notice(page, "kōwhai.co.nz is registered")).toBeVisible();
    codes.push(await page.getByRole("status", { name: "UDAI" }).innerText());

    expect(promised).toBe(`Register until ${formatDate(await registry.expiry(KOWHAI))} for $92.00`);
    const details = await registry.details(KOWHAI);
    expect(details).toMatchObject({
      Status: "Active",
      RegistrantRef: "00042",
      RegistrantContact: {
        HandleId: expect.any(String),
        Name: customer.Name,
        Privacy: true,
        PostalAddress: { PostalCode: "0110", CountryCode: "NZ" },
        Phone: { CountryCode: "64", AreaCode: "9", LocalNumber: "5550100" },
      },
    });
    for (const held of [`ns1.${KOWHAI}`, "192.0.2.53", "ns2.example.net"])
      expect(JSON.stringify(details!.NameServers)).toContain(held);
    expect(JSON.stringify(details!.DNSSEC).toUpperCase()).toContain(DIGEST);
    const { UDAIValid } = await registry.ask({ Action: "UDAIValidQry", DomainName: KOWHAI, UDAI: codes[0] });
    expect(UDAIValid.Valid).toBe(true);
  });

  await test.step("renew it", async () => {
    const expected = addMonths(await registry.expiry(KOWHAI), 12);
    await page.getByRole("link", { name: "Open the domain" }).click();
    await expect(page.getByRole("region", { name: "Name servers" })).toContainText("2001:db8::53");
    await expect(page.getByRole("region", { name: "UDAI" })).toHaveCount(0);
    await page.getByRole("button", { name: "Renew", exact: true }).click();
    await page.getByRole("button", { name: `Renew until ${formatDate(expected)} for $46.00` }).click();
    await expect(notice(page, "Renewed")).toContainText(formatDate(expected));
    await page.getByRole("button", { name: "Back to the domain" }).click();
    await expect(page.getByRole("region", { name: "Registration" })).toContainText(formatDate(expected));
    await expect(chargeRows(page, "Renewal, 1 year")).toContainText("$46.00");

    expect(await registry.expiry(KOWHAI)).toEqual(expected);
    expect(await registry.charges(KOWHAI)).toEqual(["Create 24", "Renew 12"]);
  });

  await test.step("see its signed XML, with the UDAI hidden", async () => {
    await page.getByRole("link", { name: "Register kōwhai.co.nz for 2 years" }).click();
    await expect(page.getByRole("group", { name: "Request", exact: true })).toContainText(`DomainName="${KOWHAI}"`);
    await expect(page.getByRole("group", { name: "Reply", exact: true })).toContainText("UDAI=");
    await page.getByText("Reply signature").click();
    await expect(page.getByRole("group", { name: "Reply signature" })).toContainText("BEGIN PGP SIGNATURE");
    expect(await page.content()).not.toContain(codes[0]);
  });

  await test.step("transfer the rival's kea.co.nz in", async () => {
    expect(await registry.details("kea.co.nz")).toBeUndefined();
    await nav.getByRole("link", { name: "Sandbox" }).click();
    const udai = await page.getByRole("row", { name: "kea.co.nz" }).getByRole("code").innerText();
    codes.push(udai);
    await page.getByRole("link", { name: "Transfer kea.co.nz" }).click();
    await page.getByRole("textbox", { name: "UDAI" }).fill("Wrong123");
    await page.getByRole("button", { name: "Check the UDAI" }).click();
    await expect(page.getByRole("textbox", { name: "UDAI" })).toHaveAccessibleDescription(/does not accept this UDAI/);
    await page.getByRole("textbox", { name: "UDAI" }).fill(` ${udai} `);
    await page.getByRole("button", { name: "Check the UDAI" }).click();
    await expect(page.getByRole("region", { name: "kea.co.nz" })).toContainText("Kea Alpine Tours Ltd");
    await chooseCustomer(page, "Tāne Whārangi");
    await page.getByRole("button", { name: "Transfer kea.co.nz in" }).click();
    await expect(notice(page, "kea.co.nz is now with us")).toBeVisible();

    expect(await registry.details("kea.co.nz")).toMatchObject({ Status: "Active", RegistrantRef: "00042" });
    await page.getByRole("link", { name: "Open the domain" }).click();
    await expect(page.getByRole("region", { name: "Customer" })).toContainText("00042");
  });

  const exposed = addresses.join("\n") + ownPortal.run.stdout + ownPortal.run.stderr;
  for (const code of codes) expect(exposed, "addresses and the log").not.toContain(code);
});
