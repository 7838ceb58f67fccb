import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { notice, press, register, signIn, visit } from "./support/steps";
import { expect, test } from "./support/test";

const dialog = (page: Page) => page.getByRole("dialog").last();

test("a cancellation that has come to touch another domain stops, and names it", async ({ page, context }) => {
  await signIn(page);
  const [parent, user] = [await register(page), await register(page)];
  await visit(page, `/domains/${parent}`);
  await press(page, "Cancel the domain");
  await page.getByLabel("Give up the name for good").check();
  await page.getByLabel("Reason").fill("Asked by phone");

  const other = await context.newPage();
  await other.goto(new URL(`/domains/${user}`, page.url()).href);
  await press(other, "Edit the name servers");
  await other.getByRole("textbox", { name: "Name server 1" }).fill(`ns1.${parent}`);
  await press(other, "Save the name servers");
  await expect(notice(dialog(other), "The name servers are saved")).toBeVisible();
  await other.close();

  await press(page, "Cancel it now");
  await expect(dialog(page)).toContainText("Nothing was cancelled");
  await expect(notice(dialog(page), "Other domains depend on it")).toContainText(user);
  await expect(page.getByLabel("Reason")).toHaveValue("Asked by phone");
  await expectAccessible(page, "a cancel dialog that was out of date");
  await press(page, "Keep the domain");

  await press(page, "Change what happens at expiry");
  await page.getByLabel("Cancel it").check();
  await expect(notice(dialog(page), "Other domains depend on it")).toContainText(user);
  await expectAccessible(page, "the expiry dialog with a warning");
});
