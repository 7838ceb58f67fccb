import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { newName, notice, press, register, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

const card = (page: Page) => page.getByRole("region", { name: "Hosts", exact: true });
const dialog = (page: Page) => page.getByRole("dialog");

async function finish(page: Page, button: string, words: string) {
  await press(page, button);
  await expect(notice(dialog(page), words)).toBeVisible();
  await press(page, "Back to the domain");
}

test("staff add a host, use it for another domain, edit it from two tabs, and delete it", async ({ page, context }) => {
  await startSession(page);
  const [parent, user] = [await register(page, newName("example")), await register(page, newName("example"))];
  const host = `ns1.${parent}`;
  await visit(page, `/domains/${parent}`);
  await press(page, "Add a host");
  await page.getByLabel("Host name").fill("ns1");
  await page.getByLabel("IPv4 address").fill("127.0.0.1");
  await expect(dialog(page)).toContainText("127.0.0.1 is a loopback address");
  await expectAccessible(page, "adding a host");
  await finish(page, "Add the host", "The host is added");
  await expect(card(page)).toContainText("Used by none of our domains");

  const other = await context.newPage();
  await other.goto(new URL(`/domains/${user}`, page.url()).href);
  await press(other, "Edit the name servers");
  await other.getByRole("textbox", { name: "Name server 1" }).fill(host);
  await finish(other, "Save the name servers", "The name servers are saved");

  await press(page, `Edit the host ${host}`);
  await expect(dialog(page)).toContainText(`It is a name server of ${user}.`);
  await page.getByLabel("IPv4 address").fill("202.46.190.130");
  await visit(other, `/domains/${parent}`);
  await press(other, `Edit the host ${host}`);
  await other.getByLabel("IPv4 address").fill("10.0.0.1");
  await finish(other, "Save the addresses", "The addresses are saved");
  await expect(card(other)).toContainText("10.0.0.1 is a private address");
  await expectAccessible(other, "a domain with a host");
  await press(page, "Save the addresses");
  await expect(notice(dialog(page), "It had 127.0.0.1, and now has 10.0.0.1.")).toBeVisible();
  await expectAccessible(page, "a stale edit of a host");
  await finish(page, "Replace it with mine", "The addresses are saved");
  await expect(card(page)).toContainText("202.46.190.130");

  await press(page, `Delete the host ${host}`);
  await expect(notice(dialog(page), "It cannot be deleted while it is in use")).toContainText(user);
  await press(page, "Back to the domain");
  await visit(other, `/domains/${user}`);
  await press(other, "Edit the name servers");
  await press(other, "Remove name server 1");
  await finish(other, "Save the name servers", "The name servers are saved");
  await press(page, `Delete the host ${host}`);
  await finish(page, "Delete the host", "The host is deleted");
  await expect(card(page)).toContainText("None.");
});
