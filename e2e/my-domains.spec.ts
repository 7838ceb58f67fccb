import type { Browser, Page } from "@playwright/test";
import { images } from "@/testing/images";
import { linkIn, readMail, waitForMail } from "@/testing/mail";
import { everyView, expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { follow, newName, notice, press, signIn, startSession, visit } from "./support/steps";
import { type Connections, expect, readConnections, test } from "./support/test";

const heading = (page: Page, name: string) => expect(page.getByRole("heading", { level: 1, name })).toBeVisible();

async function customerWithDomain(page: Page) {
  const customer = await addCustomer(page);
  const domain = newName();
  await registerFor(page, customer, domain);
  return { ...customer, domain };
}

async function askForLink(page: Page, connections: Connections, email: string) {
  await page.goto("/my");
  await page.getByLabel("Email address").fill(email);
  await press(page, "Mail me a link");
  await heading(page, "Check your mail");
  return linkIn(await waitForMail(connections, email, /^Sign in/));
}

async function phoneWithoutScripts(browser: Browser, baseURL: string | undefined) {
  const context = await browser.newContext({
    baseURL,
    javaScriptEnabled: false,
    viewport: { width: 375, height: 700 },
  });
  return context.newPage();
}

test("a registrant signs in by mail, looks after a domain and gets a UDAI @journey", async ({
  page,
  context,
  request,
  connections,
  dataDir,
}) => {
  test.slow();
  await signIn(page);
  const { email, domain } = await customerWithDomain(page);
  await context.clearCookies();
  await page.goto("/my");
  await expectAccessible(page, "a registrant's sign-in");
  const link = await askForLink(page, connections, email);
  await expectAccessible(page, "check your mail");
  for (const scan of [request.head(link), request.get(link)]) expect((await scan).ok()).toBe(true);
  await page.goto(link);
  await expectAccessible(page, "a sign-in link");
  await press(page, "Sign in");
  await heading(page, "My domains");
  await expectAccessible(page, "my domains", everyView);
  await page.getByRole("link", { name: domain }).click();

  await follow(page, "Change the name servers");
  await page.getByLabel("Name servers").fill(`ns1.${domain}`);
  await press(page, "Save the name servers");
  await expect(page.getByText("needs its IP address")).toBeVisible();
  await expect(page.getByLabel("Name servers")).toHaveValue(`ns1.${domain}`);
  await expectAccessible(page, "own name servers, refused");
  await page.getByLabel("Name servers").fill("ns1.example.net\nns2.example.net");
  await press(page, "Save the name servers");
  await expect(notice(page, "have changed")).toBeVisible();
  await expectAccessible(page, "one of my domains");
  expect((await waitForMail(connections, email, /name servers/)).text).toContain("ns2.example.net");

  for (const [opener, title, field, button, outcome] of [
    ["Renew now", "Renew now", "2 years", "Renew, and charge my account", "renewed for 2 years"],
    ["Change privacy", "Privacy", "Keep them private", "Save", "Privacy is on"],
    ["Change what happens at expiry", "What happens at expiry", "Cancel it", "Save", "has been saved"],
  ] as const) {
    await follow(page, opener);
    await heading(page, title);
    await page.getByRole("radio", { name: field }).check();
    await expectAccessible(page, `own ${title}`);
    await press(page, button);
    await expect(notice(page, outcome)).toBeVisible();
  }
  expect(await registryOf(dataDir).charges(domain)).toEqual(["Create 12", "Renew 24"]);

  await follow(page, "Change the holder");
  await heading(page, "Change the holder");
  await expectAccessible(page, "own contact");
  await follow(page, domain);
  await follow(page, "Get a UDAI");
  await press(page, "Get a UDAI");
  const code = await page.getByRole("region", { name: "Your UDAI" }).getByRole("code").innerText();
  await expectAccessible(page, "own UDAI");
  expect(
    await registryOf(dataDir).ask({ Action: "UDAIValidQry", DomainName: domain, UDAI: code }, "rival"),
  ).toMatchObject({ UDAIValid: { Valid: true } });
  await waitForMail(connections, email, /UDAI/);
  expect(JSON.stringify([page.url(), await readMail(connections, email)])).not.toContain(code);

  await page.goto(`/domains/${domain}`);
  await expect(page).toHaveURL(/\/sign-in\?next=/);
  expect((await page.request.get("/api/search?q=test")).status()).toBe(401);
  await page.goto("/my");
  await press(page, "Sign out");
  await heading(page, "Sign in to your domains");
  await page.goto(link);
  await heading(page, "This link no longer works");
});

test("without scripts, forms keep what was typed, and none opens another customer's domain", async ({
  page: desk,
  browser,
  baseURL,
  connections,
  dataDir,
}) => {
  test.slow();
  await signIn(desk);
  const [mine, theirs] = [await customerWithDomain(desk), await customerWithDomain(desk)];
  const page = await phoneWithoutScripts(browser, baseURL);
  await page.goto(await askForLink(page, connections, mine.email));
  await press(page, "Sign in");
  await heading(page, "My domains");

  await page.goto(`/my/domains/${mine.domain}/contacts/technical`);
  const typed = {
    Name: "Hēmi Hosting",
    "Email address": "hemi@example.com",
    Phone: "12",
    "Street address": "2 Example St",
    "Town or city": "Perth",
  };
  for (const [label, value] of Object.entries(typed)) await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByLabel("Country").selectOption("Australia");
  await press(page, "Save the details");
  await expect(page.getByText("not a number in Australia")).toBeVisible();
  await page.getByLabel("Phone").fill("08 9420 1234");
  await press(page, "Save the details");
  await expect(page.getByRole("region", { name: "Technical contact" })).toContainText(
    /Hēmi Hosting.*Perth, Australia/s,
  );

  const before = await registryOf(dataDir).details(theirs.domain);
  for (const [path, button] of [
    ["name-servers", "Save the name servers"],
    ["contacts/registrant", "Save the details"],
    ["contacts/technical", "Remove this technical contact"],
    ["privacy", "Save"],
    ["renew", "Renew, and charge my account"],
    ["expiry", "Save"],
    ["udai", "Get a UDAI"],
    ["", ""],
  ] as const) {
    expect((await page.goto(`/my/domains/${theirs.domain}/${path}`))!.status()).toBe(404);
    expect(await page.content()).not.toContain(theirs.tag);
    if (!button) continue;
    await page.goto(`/my/domains/${mine.domain}/${path}`);
    if (path === "name-servers") await page.getByLabel("Name servers").fill("ns1.example.net");
    await page
      .locator("[name=name]")
      .evaluateAll((inputs, name) => inputs.forEach((input) => input.setAttribute("value", name)), theirs.domain);
    await press(page, button);
    await expect(notice(page, "This is not one of your domains.")).toBeVisible();
  }
  expect(await registryOf(dataDir).details(theirs.domain)).toEqual(before);

  await visit(desk, mine.path);
  await press(desk, "Withdraw self-service");
  await expect(desk.getByText("Self-service is off.")).toBeVisible();
  await expectAccessible(desk, "a customer without self-service");
  await page.goto("/my");
  await heading(page, "Sign in to your domains");
  await desk.goto("/my");
  await heading(desk, "Sign in to your domains");
  await page.context().close();
});

test("an admin brands the pages, and sees the mail and what became of it", async ({ page, ownPortal }) => {
  await startSession(page, "Admin", ownPortal.url);
  await visit(page, "/settings/self-service");
  const dialog = page.getByRole("dialog");
  async function edit(opener: string, fill: () => Promise<unknown>, submit = "Save") {
    await press(page, opener);
    await fill();
    await expectAccessible(page, `self-service: ${opener}`);
    await dialog.getByRole("button", { name: submit }).click();
    await expect(dialog).toBeHidden();
  }
  await press(page, "Send a test to the support address");
  await waitForMail(readConnections(ownPortal.dataDir), "help@pukeko.example", /test/);
  await edit("Edit branding", async () => {
    await dialog.getByLabel("Name").fill("Kōwhai <Names>");
    await dialog.getByLabel("Colour").fill("ffe600");
    await dialog.getByLabel("Support address").fill("help@kowhai.invalid");
  });
  await edit("Upload a logo", () =>
    dialog.getByLabel("Image").setInputFiles({ name: "logo.png", mimeType: "image/png", buffer: images.png }),
  );
  await edit("Edit terms", () => dialog.getByRole("textbox").fill("Be kind.\n\nPay on time."), "Publish");
  await edit("Edit choices", () => dialog.getByLabel("Days before expiry").fill("14, 60"));
  await expect(page.getByText("60 and 14 days before expiry")).toBeVisible();
  await press(page, "Send a test to the support address");
  await expect(page.getByRole("region", { name: "Mail" })).toContainText("No such mailbox", { timeout: 20_000 });
  await expectAccessible(page, "self-service settings");

  await visit(page, "/");
  await expect(page.getByText("1 mail could not be sent")).toBeVisible();
  await visit(page, "/sandbox");
  await expect(page.getByRole("region", { name: "Mail" })).toContainText("A test from Rehita");
  await expectAccessible(page, "the sandbox's mail");

  await visit(page, "/my");
  await expect(page).toHaveTitle("Sign in · Kōwhai <Names>");
  await expect(page.getByRole("banner").locator("img")).toHaveJSProperty("naturalWidth", 8);
  await expectAccessible(page, "a sign-in page in yellow");
  await follow(page, "Terms");
  await expect(page.getByRole("main")).toContainText(/Version 2.*Be kind/);
  await expectAccessible(page, "the terms");
});
