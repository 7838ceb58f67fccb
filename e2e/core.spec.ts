import { ask, coreClientOf } from "@/testing/core";
import { registryOf } from "./support/registry";
import {
  chargeRows,
  chooseCustomer,
  follow,
  newName,
  notice,
  press,
  startRegistering,
  startSession,
  startRenewing,
  visit,
} from "./support/steps";
import { expect, test } from "./support/test";

test("a .test domain is registered, renewed and transferred over CORE", async ({ page, connections, dataDir }) => {
  test.slow();
  const registry = registryOf(dataDir);
  const [us, rival] = [await coreClientOf(connections, "registrar"), await coreClientOf(connections, "rival")];
  const [name, theirs] = [newName("test"), newName("test")];
  const balance = async () =>
    Number((await ask(us, "inquire registrar", { handle: "CORE-1" })).get("transaction-credit"));
  const atRegistry = async (domain: string, key: string) =>
    (await ask(us, "inquire domain", { "domain-name": domain })).get(key);
  /** The notification goes by mail, and the worker brings it in. */
  const eventually = (path: string, check: () => Promise<void>) =>
    expect(async () => (await visit(page, path), await check())).toPass({ timeout: 90_000 });
  const opening = await balance();
  await startSession(page, "Admin");

  await test.step("register, where a macron is refused and never respelt", async () => {
    const button = await startRegistering(page, name);
    await expect(page.getByText(/DNSSEC|out of the Whois/)).toHaveCount(0);
    await page.getByRole("textbox", { name: "Name server 1" }).fill("ns1.example.net");
    await button.click();
    await expect(page.getByText("takes only 7-bit text, so it cannot hold the “ō”")).toBeVisible();
    await page.getByRole("combobox", { name: "Registrant", exact: true }).selectOption("details");
    const details = page.getByRole("group", { name: "Registrant’s details" });
    const typed = { Name: "Totara Bakery Ltd", Email: "shop@totara.example", Phone: "09 555 0100" };
    for (const [label, value] of Object.entries({ ...typed, Street: "1 Example Road", "Town or city": "Nelson" })) {
      await details
        .getByRole("textbox", { name: new RegExp(`^${label}`) })
        .first()
        .fill(value);
    }
    await button.click();
    await follow(page, "Open the domain");
    await expect(page.getByRole("region", { name: "Contacts", exact: true })).toContainText("Totara Bakery Ltd");
    await expect(page.getByRole("button", { name: /code|UDAI|locks|privacy|DS record/i })).toHaveCount(0);
    expect(await atRegistry(name, "organization")).toBe("Totara Bakery Ltd");
  });

  await test.step("renew once, though the reply is lost", async () => {
    const button = await startRenewing(page, name);
    await registry.setFaults({ loseReply: true, once: true });
    await button.click();
    await expect(notice(page.getByRole("dialog"), "Renewed")).toBeVisible();
    await press(page, "Back to the domain");
    await expect(chargeRows(page, "Renewal, 1 year")).toHaveCount(1);
    expect(opening - (await balance())).toBe(24);

    await visit(page, "/settings/connections");
    const card = page.getByRole("region", { name: "Sandbox CORE registry" });
    await card.getByRole("button", { name: "Test the connection" }).click();
    await expect(card).toContainText(`$${(opening - 24).toLocaleString("en-NZ", { minimumFractionDigits: 2 })}`);
  });

  await test.step("transfer in with no code, and out once we approve", async () => {
    await registry.registerAtRival(theirs, { registrant: { name: "Tieke Tours Ltd", email: "office@tieke.example" } });
    await visit(page, `/transfer-in?name=${theirs}`);
    await expect(page.getByText("This registry has no codes")).toBeVisible();
    await press(page, "Continue");
    await chooseCustomer(page);
    await press(page, `Transfer ${theirs} in`);
    await expect(notice(page, `${theirs} has been asked for`)).toBeVisible();
    await ask(rival, "complete transfer", { "domain-name": theirs, "transfer-approved": "yes" });
    await ask(rival, "transfer domain", { "domain-name": name });

    const approve = page.getByRole("button", { name: `Approve ${name}` });
    await eventually(`/domains/${name}`, () => expect(approve).toBeVisible({ timeout: 2_000 }));
    await approve.click();
    await press(page, "Approve it");
    await expect.poll(() => atRegistry(name, "managing-registrar-id")).toBe("CORE-2");
    const renew = page.getByRole("button", { name: "Renew", exact: true });
    await eventually(`/domains/${theirs}`, () => expect(renew).toBeVisible({ timeout: 2_000 }));
    await expect(page.getByRole("region", { name: "Customer", exact: true })).toContainText("Tōtara Bakery");
  });
  for (const client of [us, rival]) client.close();
});
