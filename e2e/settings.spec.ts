import { readFileSync } from "node:fs";
import { generateKey, readPrivateKey, readPublicKeys } from "@/lib/registry/protocols/pgp";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { newName, notice, press, signIn, signInWithPassword, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("an admin changes the registrar's details at the registry", async ({ page, dataDir }) => {
  const host = newName("example");
  await signIn(page, "Admin");
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByRole("button", { name: "Read from the registry" }).first().click();
  await press(page, "Edit the contact for the registry");
  await page.getByLabel("Email").fill("nonsense");
  await press(page, "Save at the registry");
  await expect(page.getByLabel("Email")).toHaveAccessibleDescription(/Enter an email address/);
  await expectAccessible(page, "a registrar's contact form");
  await page.getByLabel("Email").fill(`noc@${host}`);
  await press(page, "Save at the registry");
  await press(page, "Done");
  await expect(page.getByRole("region", { name: "Contact for the registry" })).toContainText(`noc@${host}`);

  await press(page, "Edit the website");
  await page.getByRole("textbox", { name: "Website" }).fill(host);
  await press(page, "Save at the registry");
  await expect(notice(page, "The registry has the new details")).toBeVisible();
  await expectAccessible(page, "a changed website");
  await press(page, "Done");
  await expectAccessible(page, "the registrar's details");
  const { Registrar } = await registryOf(dataDir).ask({ Action: "RegistrarDetailsQry" });
  expect(Registrar).toMatchObject([{ URL: `https://${host}`, RegistrarSRSContact: { Email: `noc@${host}` } }]);

  await page.getByRole("link", { name: "Background work" }).click();
  await expect(page.getByRole("row", { name: "check connections" })).toContainText("Succeeded");
  await expectAccessible(page, "background work");
});

test("a new user keeps to their role, changes their password, and is shut out when disabled", async ({
  page,
  browser,
  baseURL,
}) => {
  const name = newName("example");
  await startSession(page, "Admin");
  await page.goto("/settings/users");
  await press(page, "Add a user");
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Email").fill(`mere@${name}`);
  await page.getByRole("textbox", { name: "Password" }).fill("a first password");
  await expectAccessible(page, "adding a user");
  await press(page, "Add user");
  await expect(page.getByRole("row", { name })).toContainText("Staff");
  await expectAccessible(page, "the users");

  const mere = await (await browser.newContext({ baseURL })).newPage();
  await mere.goto("/settings/account");
  await signInWithPassword(mere, `mere@${name}`, "a first password");
  await mere.getByLabel("Present password").fill("a first password");
  await mere.getByLabel("New password").fill("a second password");
  await mere.getByLabel("The new one again").fill("a second password");
  await expectAccessible(mere, "your account");
  await press(mere, "Change password");
  await expect(notice(mere, "Your password has been changed")).toBeVisible();
  for (const section of ["users", "connections"]) {
    await mere.goto(`/settings/${section}`);
    await expect(mere.getByRole("heading", { name: "Your role cannot open that page" })).toBeVisible();
  }

  await press(page, `Edit: ${name}`);
  await page.getByRole("radio", { name: "Admin" }).check();
  await press(page, "Save");
  await expect(page.getByRole("row", { name })).toContainText("Admin");
  await mere.goto("/settings/users");
  await expect(mere.getByRole("table", { name: "Users" })).toBeVisible();

  await press(page, `Disable: ${name}`);
  await expectAccessible(page, "disabling a user");
  await press(page, "Disable");
  await expect(page.getByRole("row", { name })).toContainText("Disabled");
  await mere.reload();
  await expect(mere.getByRole("heading", { level: 1 })).toHaveText("Sign in");
  await mere.context().close();
});

test("a key is rotated once the registry has added it, and no answer holds its private half", async ({ page }) => {
  const passphrase = "korimako at dusk";
  const key = await generateKey({ name: "Rotated", passphrase, bits: 2048 });
  const answers: string[] = [];
  await signIn(page, "Admin");
  await page.route(/\/(settings|audit)/, async (route) => {
    const response = await route.fetch();
    answers.push(await response.text());
    await route.fulfill({ response });
  });
  await page.goto("/settings/connections");
  await page.getByRole("button", { name: "Edit", exact: true }).first().click();
  await expect(page.getByLabel("Time-out")).toBeVisible();
  await expect(page.getByLabel("URL")).toHaveCount(0);
  await press(page, "Cancel");

  const ours = page.getByRole("region", { name: "Our key for .nz" });
  await ours.getByRole("button", { name: "Rotate the key" }).click();
  await page.getByRole("radio", { name: "Upload a key" }).check();
  await page
    .getByLabel("Private key file")
    .setInputFiles({ name: "key.asc", mimeType: "text/plain", buffer: Buffer.from(key.privateKey) });
  await page.getByLabel("Passphrase").fill("wrong");
  await press(page, "Stage key");
  await expect(page.getByLabel("Passphrase")).toHaveAccessibleDescription(/not the passphrase/);
  await expectAccessible(page, "staging a key");
  await page.getByLabel("Passphrase").fill(passphrase);
  await press(page, "Stage key");

  const staged = page.getByRole("region", { name: "Staged key" });
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    staged.getByRole("link", { name: "Download" }).click(),
  ]);
  const exported = readFileSync(await download.path(), "utf8");
  expect(exported).toMatch(/^-----BEGIN PGP PUBLIC KEY BLOCK/);
  expect((await readPublicKeys(exported))[0]!.getFingerprint().toUpperCase()).toBe(key.fingerprint);
  await press(page, "Test and switch");
  await expect(notice(staged, "Not switched")).toContainText("does not accept this key");
  await expectAccessible(page, "a staged key that the registry lacks");
  await press(page, "Have the sandbox’s registry add it");
  await expect(notice(staged, "has added the key")).toBeVisible();
  await press(page, "Test and switch");
  await expect(ours).toContainText(key.fingerprint.replace(/(.{4})(?=.)/g, "$1 "));
  await page.goto(`/audit?q=${key.fingerprint}`);
  await expect(page.getByText("Switched Sandbox registry to a new key")).toBeVisible();
  await page.unrouteAll({ behavior: "ignoreErrors" });

  const unlocked = (await readPrivateKey(key.privateKey, { passphrase })).armor();
  const secretLines = [key.privateKey, unlocked].flatMap((armour) => armour.split("\n").slice(10, 19));
  const all = answers.join("\n");
  expect(all).toContain("BEGIN PGP PUBLIC KEY");
  const secrets = ["BEGIN PGP PRIVATE", passphrase, btoa(key.privateKey).slice(900, 960), ...secretLines];
  expect(secrets.filter((secret) => all.includes(secret))).toEqual([]);
});

test("a new live portal is led from its checklist to a working connection", async ({
  page,
  newPortal,
  connections,
}) => {
  const { url, verify, certificate, accounts } = connections.srs;
  const portal = await newPortal({
    env: { REHITA_ADMIN_EMAIL: "admin@example.nz", REHITA_ADMIN_PASSWORD: "a long password" },
  });
  await portal.start(["start", "--live"]);
  await page.goto(portal.url);
  await signInWithPassword(page, "admin@example.nz", "a long password");
  await expect(page.getByRole("region", { name: "Get started" })).toContainText("0 of 4 done");
  await expectAccessible(page, "a new live portal's home page");

  await page.getByRole("link", { name: "Connect to the registry" }).click();
  await press(page, "Connect .nz over SRS");
  await page.getByLabel("URL").fill(url);
  // As the rival, so that this portal takes none of the shared portal's messages.
  await page.getByLabel("Registrar id").fill(String(accounts.rival.id));
  await page.getByLabel("public keys").setInputFiles(verify);
  await page.getByLabel("The registry’s CA").setInputFiles(certificate);
  await expectAccessible(page, "adding a connection");
  await press(page, "Save connection");
  await press(page, "Test the connection");
  await expect(notice(page, "Down since")).toContainText("does not accept this key");
  await visit(page, "/");
  await expect(page.getByRole("region", { name: "Get started" })).toContainText("1 of 4 done");

  await visit(page, "/settings/connections");
  const ours = page.getByRole("region", { name: "Our key for .nz" });
  await ours.getByRole("button", { name: "Rotate the key" }).click();
  await page.getByRole("radio", { name: "Upload a key" }).check();
  await page.getByLabel("Private key file").setInputFiles(accounts.rival.sign);
  await press(page, "Stage key");
  await expect(page.getByRole("button", { name: "Test and switch" })).toBeVisible();
  await expect(page.getByRole("button", { name: "sandbox" })).toHaveCount(0);
  await press(page, "Test and switch");
  await expect(notice(page, "Working")).toBeVisible();
});
