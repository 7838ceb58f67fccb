import { formatDate } from "@/components/ui/format-date";
import { addMonths } from "@/lib/platform/calendar";
import { startEmptySandbox } from "./support/empty-sandbox";
import { registryOf } from "./support/registry";
import { chargeRows, chooseCustomer, notice, press, signIn } from "./support/steps";
import { expect, test } from "./support/test";

const KOWHAI = "xn--kwhai-g9a.co.nz";
const DIGEST = "00".padEnd(64, "AB");

const protocols = [
  { protocol: "epp", title: "EPP", codeName: "authorisation code (UDAI)", shortestTerm: /^1 year/ },
  { protocol: "srs", title: "the SRS", codeName: "UDAI", shortestTerm: /^1 month/ },
] as const;

for (const { protocol, title, codeName, shortestTerm } of protocols) {
  test(`over ${title}, staff find, register, renew, cancel, restore and transfer, and the registry agrees @journey`, async ({
    page,
    newPortal,
  }) => {
    const isSrs = protocol === "srs";
    const portal = await newPortal({ sample: isSrs });
    const registry = registryOf(portal.dataDir);
    // The sample year is lived over the SRS, and a data folder keeps its protocol.
    if (isSrs) {
      await portal.start();
    } else {
      await startEmptySandbox(portal, "--protocol", protocol);
      await registry.registerAtRival("kea.co.nz", {
        registrant: { name: "Kea Alpine Tours Ltd", email: "office@kea.example" },
      });
    }
    const dialog = page.getByRole("dialog").last();
    const nav = page.getByRole("navigation", { name: "Main" });
    const addresses: string[] = [];
    const codes: string[] = [];
    page.on("request", (request) => addresses.push(request.url()));
    await signIn(page, "Staff", portal.url);

    await test.step("find and register kōwhai.co.nz for a new customer", async () => {
      await nav.getByRole("link", { name: "Find a name" }).click();
      await page.getByRole("searchbox", { name: "Name to find" }).fill("Kōwhai".normalize("NFD"));
      await expect(page.getByRole("list", { name: "Names" }).getByRole("listitem")).toHaveCount(12);
      await expect(page.getByRole("listitem", { name: "kōwhai.co.nz" })).toContainText("$46.00 a year");
      await page.getByRole("link", { name: "Register kōwhai.co.nz" }).click();

      await page.getByRole("button", { name: "New customer" }).click();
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
      const term = page.getByRole("combobox", { name: "Term" });
      await expect(term.getByRole("option").first()).toHaveText(shortestTerm);
      await term.selectOption("24");
      const button = page.getByRole("button", { name: /^Register until/ });
      const promised = await button.innerText();
      await button.click();
      await expect(notice(page, "kōwhai.co.nz is registered")).toBeVisible();

      expect(promised).toBe(`Register until ${formatDate(await registry.expiry(KOWHAI))} for $92.00`);
      const { registrantRef, ...held } = (await registry.domain(KOWHAI))!;
      expect(registrantRef).toBe(isSrs ? "00042" : undefined);
      expect(held.privacy ?? held.contacts.registrant?.privacy).toBe(true);
      expect(held).toMatchObject({
        status: "active",
        contacts: {
          registrant: {
            handleId: expect.any(String),
            name: customer.Name,
            address: { postcode: "0110", country: "NZ" },
            phone: { countryCode: "64", areaCode: "9", localNumber: "5550100" },
          },
        },
        nameServers: [
          { host: `ns1.${KOWHAI}`, addresses: ["192.0.2.53", "2001:db8::53"] },
          { host: "ns2.example.net" },
        ],
        dsRecords: [{ digest: DIGEST }],
      });
    });

    await test.step("get its code, which is shown once", async () => {
      // The SRS gives one with the registration. Over EPP we make one when it is asked for.
      if (isSrs) {
        codes.push(await page.getByRole("status", { name: codeName }).innerText());
        const { UDAIValid } = await registry.ask({ Action: "UDAIValidQry", DomainName: KOWHAI, UDAI: codes[0] });
        expect(UDAIValid.Valid).toBe(true);
      }
      await page.getByRole("link", { name: "Open the domain" }).click();
      await expect(page.getByRole("region", { name: "Name servers" })).toContainText("2001:db8::53");
      if (!isSrs) {
        await press(page, `New ${codeName}`);
        await press(page, `Issue a new ${codeName}`);
        codes.push(await dialog.getByRole("status", { name: codeName }).innerText());
        expect(codes[0]).toMatch(/^[A-Za-z0-9]{16}$/);
        await press(page, "Back to the domain");
      }
      await expect(page.getByRole("region", { name: codeName })).toHaveCount(0);
    });

    await test.step("let its first days pass, in which cancelling would free it", async () => {
      const domainPage = page.url();
      await nav.getByRole("link", { name: "Sandbox" }).click();
      await page.getByRole("textbox", { name: "Days to move forward" }).fill("6");
      await press(page, "Move the calendar");
      await expect(notice(page, "6 days ahead")).toBeVisible({ timeout: 120_000 });
      await page.goto(domainPage);
    });

    await test.step("renew it, though the reply is lost", async () => {
      const expected = addMonths(await registry.expiry(KOWHAI), 12);
      await page.getByRole("button", { name: "Renew", exact: true }).click();
      await registry.setFaults({ loseReply: true, once: true });
      await page.getByRole("button", { name: `Renew until ${formatDate(expected)} for $46.00` }).click();
      await expect(notice(page, "Renewed")).toContainText(formatDate(expected));
      await page.getByRole("button", { name: "Back to the domain" }).click();
      await expect(page.getByRole("region", { name: "Registration" })).toContainText(formatDate(expected));
      await expect(chargeRows(page, "Renewal, 1 year")).toContainText("$46.00");

      expect(await registry.expiry(KOWHAI)).toEqual(expected);
      expect(await registry.charges(KOWHAI)).toEqual(["Create 24", "Renew 12"]);
    });

    await test.step("cancel it, which refunds the renewal, and restore it", async () => {
      const expiresAt = addMonths(await registry.expiry(KOWHAI), -12);
      await press(page, "Cancel the domain");
      await expect(dialog).toContainText("$46.00");
      await press(page, "Cancel it now");
      await expect(notice(dialog, "The domain is cancelled")).toBeVisible();
      await press(page, "Back to the domain");
      await expect(notice(page, "can be restored until")).toBeVisible();
      await expect(chargeRows(page, "Credit")).toContainText("$46.00");
      // Only the SRS moves a cancelled domain.
      await expect(page.getByRole("button", { name: codeName })).toHaveCount(isSrs ? 1 : 0);
      expect(await registry.domain(KOWHAI)).toMatchObject({ status: "cancelled", expiresAt });

      await press(page, "Uncancel");
      await press(page, "Uncancel at no charge");
      await expect(notice(dialog, "The domain is active again")).toBeVisible();
      await press(page, "Back to the domain");
      await expect(page.getByRole("button", { name: "Renew", exact: true })).toBeVisible();
      expect(await registry.domain(KOWHAI)).toMatchObject({ status: "active", expiresAt });
      expect(await registry.charges(KOWHAI)).toEqual(["Create 24"]);
    });

    await test.step("see its XML, with the code hidden", async () => {
      await page.getByRole("link", { name: "Register kōwhai.co.nz for 2 years" }).click();
      const evidence = (name: string) => page.getByRole("group", { name, exact: true });
      if (isSrs) {
        await expect(evidence("Request")).toContainText(`DomainName="${KOWHAI}"`);
        await expect(evidence("Reply")).toContainText("UDAI=");
        await page.getByText("Reply signature").click();
        await expect(evidence("Reply signature")).toContainText("BEGIN PGP SIGNATURE");
      } else {
        await expect(evidence("Request")).toContainText(`<domain:name>${KOWHAI}<`);
        await expect(evidence("Reply")).toContainText('<result code="1000">');
        // The create is an earlier exchange, folded away.
        await expect(page.getByRole("main")).toContainText("<domain:pw>");
        await expect(page.getByRole("main")).not.toContainText(/<domain:pw>\w{16}</);
      }
      expect(await page.content()).not.toContain(codes[0]);
    });

    await test.step("transfer the rival's kea.co.nz in", async () => {
      expect(await registry.domain("kea.co.nz")).toBeUndefined();
      const billed = await registry.charges("kea.co.nz");
      await nav.getByRole("link", { name: "Sandbox" }).click();
      const udai = await page.getByRole("row", { name: "kea.co.nz" }).getByRole("code").innerText();
      codes.push(udai);
      await page.getByRole("link", { name: "Transfer kea.co.nz" }).click();
      const codeField = page.getByRole("textbox", { name: codeName });
      async function enter(code: string) {
        await codeField.fill(code);
        await press(page, isSrs ? "Check the UDAI" : "Continue");
      }
      await enter("Wrong123".repeat(udai.length / 8));
      // Over EPP only the transfer tests a code, and the holder shows only once the domain is ours.
      if (isSrs) {
        await expect(codeField).toHaveAccessibleDescription(/does not accept this UDAI/);
        await enter(` ${udai} `);
        await expect(page.getByRole("region", { name: "kea.co.nz" })).toContainText("Kea Alpine Tours Ltd");
        await chooseCustomer(page, "Tāne Whārangi");
      } else {
        await chooseCustomer(page, "Tāne Whārangi");
        await press(page, "Transfer kea.co.nz in");
        await press(page, "Try another code");
        await enter(` ${udai} `);
        await expect(page.getByRole("combobox", { name: "Customer" })).toContainText("Tāne Whārangi");
      }
      await page.getByRole("button", { name: "Transfer kea.co.nz in" }).click();
      await expect(notice(page, "kea.co.nz is now with us")).toBeVisible();

      expect(await registry.domain("kea.co.nz")).toMatchObject({
        status: "active",
        ...(isSrs && { registrantRef: "00042" }),
      });
      expect(await registry.charges("kea.co.nz")).toEqual(billed);
      await page.getByRole("link", { name: "Open the domain" }).click();
      await expect(page.getByRole("region", { name: "Customer" })).toContainText("00042");
      await expect(page.getByRole("region", { name: "Contacts" })).toContainText("Kea Alpine Tours Ltd");
    });

    const exposed = addresses.join("\n") + portal.run.stdout + portal.run.stderr;
    for (const code of codes) expect(exposed, "addresses and the log").not.toContain(code);
  });
}
