import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { newName, press, signInWithPassword, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("public pages and their 404 bear the registrar's name, and lead to no staff page", async ({
  page,
  allowConsoleError,
}) => {
  allowConsoleError(/status of 404/);
  const titles = {
    "/transfer": "Bring your domain to us",
    "/terms": "Terms",
    "/my/nowhere": "No such page",
    "/nowhere": "No such page",
  };
  for (const [path, title] of Object.entries(titles)) {
    await page.goto(path);
    await expect(page).toHaveTitle(`${title} · Pūkeko Domains`);
  }
  await expectAccessible(page, "a public 404");
  await expect(page.getByRole("link", { name: "Go to my domains" })).toHaveAttribute("href", "/my");
  await expect(page.locator('a[href="/"]')).toHaveCount(0);

  await startSession(page);
  await page.goto("/nowhere");
  await expect(page.getByRole("link", { name: "Go to the portal" })).toBeVisible();
});

test("staff read what a customer was mailed, on their page and the domain's", async ({ page, connections }) => {
  await startSession(page);
  const [customer, name] = [await addCustomer(page), newName()];
  await registerFor(page, customer, name);
  await visit(page, "/my");
  await page.getByLabel("Email address").fill(customer.email);
  await press(page, "Mail me a link");
  await page.goto(linkIn(await waitForMail(connections, customer.email, /^Sign in/)));
  await press(page, "Sign in");
  await expect(page).toHaveTitle("My domains · Pūkeko Domains");
  await visit(page, `/my/domains/${name}/renew`);
  await page.getByRole("radio", { name: /^1 year/ }).check();
  await press(page, "Renew, and charge my account");
  const { subject } = await waitForMail(connections, customer.email, /renewed/);

  for (const [what, path] of Object.entries({ customer: customer.path, domain: `/domains/${name}` })) {
    await visit(page, path);
    const mail = page.getByRole("list", { name: "Latest mail" }).getByRole("listitem").first();
    await mail.locator("summary", { hasText: subject }).click();
    await expect(mail.getByText(/It now expires on/)).toBeVisible();
    await expectAccessible(page, `the mail of a ${what}`);
  }
});

test("a download of charges is audited, and disabling an admin names their tokens", async ({ page }) => {
  await startSession(page, "Admin");
  const tag = newName();
  expect((await page.request.get(`/api/billing/charges?q=${tag}`)).ok()).toBe(true);
  await visit(page, "/audit");
  await expect(page.getByRole("main")).toContainText(`Exported charges (q: ${tag})`);

  const admin = { Name: `Leaver ${tag}`, Email: `leaver@${tag}`, Password: "a long enough password" };
  await visit(page, "/settings/users");
  await press(page, "Add a user");
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(admin)) await dialog.getByLabel(label, { exact: true }).fill(value);
  await dialog.getByRole("radio", { name: /^Admin/ }).check();
  await press(page, "Add user");
  await expect(dialog).toBeHidden();

  await page.context().clearCookies();
  await visit(page, "/settings/api");
  await signInWithPassword(page, admin.Email, admin.Password);
  await press(page, "Create a token");
  await dialog.getByLabel("Name", { exact: true }).fill(tag);
  await press(page, "Create token");
  await expect(page.getByRole("status", { name: "Token", exact: true })).toBeVisible();

  await page.context().clearCookies();
  await startSession(page, "Admin");
  await visit(page, "/settings/users");
  await press(page, `Disable: ${admin.Name}`);
  await expect(dialog).toContainText(`They made 1 API token, which will keep working${tag} (API token`);
  await expectAccessible(page, "disabling an admin with a token");
});
