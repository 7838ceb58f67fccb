import { registryOf } from "./support/registry";
import { chooseCustomer, newName, notice, signIn, startRegistering } from "./support/steps";
import { expect, test } from "./support/test";

test.beforeEach(({ page }) => signIn(page));
test.afterEach(({ dataDir }) => registryOf(dataDir).setFaults({}));

test("a name that breaks a rule says which, and offers the fix", async ({ page }) => {
  await page.goto("/find");
  const box = page.getByRole("searchbox", { name: "Name to find" });
  await expect(box).toBeFocused();
  await box.fill("whänau trust.org.nz");
  await notice(page, "A name cannot hold “ä”").getByRole("link", { name: "whānautrust.org.nz" }).click();
  await expect(box).toHaveValue("whānautrust.org.nz");
  await expect(notice(page, "A name cannot hold")).toHaveCount(0);

  await page.getByRole("link", { name: "Register whānautrust.org.nz" }).click();
  await expect(page.getByRole("heading", { name: "Register whānautrust.org.nz" })).toBeVisible();
  await page.goBack();
  await expect(box).toHaveValue("whānautrust.org.nz");
});

test("a taken name, pasted as a web address, shows its Whois and offers a transfer", async ({ page, dataDir }) => {
  const name = newName();
  await registryOf(dataDir).registerAtRival(name);
  await page.goto("/find");
  await page.getByRole("searchbox").fill(`https://WWW.${name.toUpperCase()}/about?us`);
  await expect(page.getByRole("region", { name: `Whois of ${name}` })).toContainText("Tīeke Tours Ltd");
  await page.getByRole("link", { name: `Transfer ${name}` }).click();
  await expect(page.getByRole("textbox", { name: "Domain name" })).toHaveValue(name);
});

test("a search says when the registry is down, and can be tried again", async ({
  page,
  dataDir,
  allowConsoleError,
}) => {
  allowConsoleError(/503.*\/api\/names/);
  await registryOf(dataDir).setFaults({ down: true });
  await page.goto("/find?q=tui");
  await expect(notice(page, "The registry could not be asked")).toBeVisible();
  await registryOf(dataDir).setFaults({});
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.getByRole("listitem", { name: "tui.nz" })).toContainText("Available");
});

test("each mistake is shown at its field, with the focus, and nothing typed is lost", async ({ page, dataDir }) => {
  const name = newName();
  await page.goto(`/register?name=${name}`);
  const button = page.getByRole("button", { name: /^Register until/ });
  const field = (name: string) => page.getByRole("textbox", { name });
  await field("Name server 2").fill(`ns1.${name}`);
  await page.getByRole("combobox", { name: "Technical contact" }).selectOption("Someone else…");
  const contact = {
    Email: "noc@example.test",
    Phone: "12",
    "Street address": "2 Sample St",
    Town: "Perth",
    Country: "australia",
  };
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("Example Hosting");
  for (const [label, value] of Object.entries(contact)) await field(label).fill(value);

  await button.click();
  await expect(page.getByRole("combobox", { name: "Customer" })).toBeFocused();
  await expect(field("Phone")).toHaveAccessibleDescription(/not a number in Australia/);
  await chooseCustomer(page);
  await field("Phone").fill("(08) 5550 1234");
  await button.click();
  await expect(field("IPv4 address")).toBeFocused();
  await expect(field("IPv4 address")).toHaveAccessibleDescription(/needs its IP address/);
  await field("IPv4 address").fill("192.0.2.1");

  await page.getByRole("combobox", { name: "Admin contact" }).selectOption("An existing handle…");
  await page.getByRole("combobox", { name: "Admin contact’s handle" }).click();
  await page.getByRole("combobox", { name: "Search handles" }).fill("rimu books");
  await expect(page.getByRole("listbox").getByRole("option").first()).toContainText("Rimu Books");
  await page.keyboard.press("Enter");
  await button.click();
  await expect(notice(page, `${name} is registered`)).toBeVisible();
  expect(await registryOf(dataDir).details(name)).toMatchObject({
    RegistrantContact: { Name: "Tōtara Bakery Ltd" },
    AdminContact: { Name: "Rimu Books Ltd" },
    TechnicalContact: { Name: "Example Hosting", Phone: { CountryCode: "61" } },
  });
});

test("a name that the rival takes first is refused, uncharged, and the form is kept", async ({ page, dataDir }) => {
  const [registry, name] = [registryOf(dataDir), newName()];
  const button = await startRegistering(page, name);
  await page.getByRole("textbox", { name: "Name server 1" }).fill("ns1.example.net");
  await registry.registerAtRival(name);
  await button.click();
  const refusal = notice(page, "Not done, and nothing was charged");
  await refusal.getByText("The registry’s own words").click();
  await expect(refusal).toContainText("DOMAIN_ALREADY_EXISTS");
  await expect(page.getByRole("textbox", { name: "Name server 1" })).toHaveValue("ns1.example.net");

  // Sent again, it is a new request rather than the old refusal.
  const first = await refusal.getByRole("link").getAttribute("href");
  await button.click();
  await expect(refusal.getByRole("link")).not.toHaveAttribute("href", first!);
  expect(await registry.charges(name)).toEqual([]);
});
