import { linkIn, waitForMail } from "@/testing/mail";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { startEmptySandbox } from "./support/empty-sandbox";
import { newName, notice, press, startSession, visit } from "./support/steps";
import { expect, readConnections, test } from "./support/test";

test("an organisation goes from a customer to the registry, and stays through edits", async ({ page, newPortal }) => {
  test.slow();
  const portal = await newPortal();
  await startEmptySandbox(portal, "--protocol", "epp");
  await startSession(page, "Staff", portal.url);
  const [name, organisation, dialog] = [newName(), "Young & Sons Ltd", page.getByRole("dialog")];
  const customer = await addCustomer(page, { name: "Ben Young" });
  await press(page, "Edit");
  await dialog.getByLabel("Organisation").fill(organisation);
  await expectAccessible(page, "a customer's organisation");
  await press(page, "Save customer");
  await expect(page.getByRole("main")).toContainText(organisation);
  await registerFor(page, { name: organisation }, name);

  await visit(page, `/domains/${name}`);
  await press(page, "Edit the registrant");
  await expect(dialog).toContainText("also go to the admin and technical contacts");
  await dialog.getByLabel("Organisation").clear();
  await expect(notice(dialog, `Ben Young / ${organisation} has agreed`)).toBeVisible();
  await expectAccessible(page, "a registrant's organisation");
  await dialog.getByLabel("Organisation").fill(organisation);
  await dialog.getByLabel("Phone").fill("04 555 0199");
  await press(page, "Save the registrant");
  await expect(notice(dialog, "The registrant is saved")).toBeVisible();
  await press(page, "Back to the domain");
  await expect(page.getByRole("region", { name: "Contacts" })).toContainText(organisation);
  await expectAccessible(page, "contacts with an organisation");

  await page.goto(`${portal.url}/my`);
  await page.getByLabel("Email address").fill(customer.email);
  await press(page, "Mail me a link");
  await page.goto(linkIn(await waitForMail(readConnections(portal.dataDir), customer.email, /^Sign in/)));
  await press(page, "Sign in");
  await expect(page.getByRole("link", { name })).toBeVisible();
  await page.goto(`${portal.url}/my/domains/${name}/contacts/registrant`);
  await expect(page.getByRole("textbox", { name: "Organisation" })).toHaveValue(organisation);
  await expectAccessible(page, "a holder's own organisation");
});
