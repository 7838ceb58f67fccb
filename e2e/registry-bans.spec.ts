import type { Page } from "@playwright/test";
import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { newName, notice, press, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

async function restrict(page: Page, name: string, restriction: string, change: "Set" | "Lift") {
  const form = page.getByRole("form", { name: "Set or lift a restriction" });
  await form.getByLabel("Domain").fill(name);
  await form.getByLabel("Restriction").selectOption(restriction);
  await form.getByLabel("Change").selectOption(change);
  await form.getByLabel("Reason").fill("The holder’s details are not verified");
  await press(page, "Apply the restriction");
  await expect(notice(form, `“${restriction}” is ${change === "Set" ? "set" : "lifted"}`)).toBeVisible();
}

test("a name that the registry holds says so to staff and to its holder", async ({ page, connections }) => {
  await startSession(page, "Admin");
  const [customer, name] = [await addCustomer(page), newName("example")];
  await registerFor(page, customer, name);
  await visit(page, "/sandbox/registry");
  for (const restriction of ["On hold", "No renewal"]) await restrict(page, name, restriction, "Set");
  try {
    await visit(page, `/domains/${name}`);
    await press(page, /^Refresh/);
    await expect(notice(page, "Put on hold by the registry")).toContainText(/We cannot renew it.*are not verified/);
    await expect(page.getByText("Active", { exact: true })).toHaveCount(0);
    await expect(page.getByRole("button", { name: "Renew", exact: true })).toHaveCount(0);
    await expectAccessible(page, "a domain on hold");

    await visit(page, "/");
    await page.getByRole("link", { name: /on hold at the registry/ }).click();
    await expect(page.getByRole("row", { name })).toContainText("On hold");
    await expectAccessible(page, "the domains on hold");

    await page.goto("/my");
    await page.getByLabel("Email address").fill(customer.email);
    await press(page, "Mail me a link");
    await page.goto(linkIn(await waitForMail(connections, customer.email, /^Sign in/)));
    await press(page, /^Sign in/);
    await page.getByRole("link", { name: new RegExp(`${name} On hold`) }).click();
    await expect(notice(page, "On hold")).toContainText("ask the .example registry");
    await expect(page.getByText("It will lapse at its expiry")).toBeVisible();
    await expectAccessible(page, "a holder's domain on hold");
  } finally {
    await visit(page, "/sandbox/registry");
    for (const restriction of ["On hold", "No renewal"]) await restrict(page, name, restriction, "Lift");
  }
});
