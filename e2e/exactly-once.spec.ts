import type { Page } from "@playwright/test";
import { formatDate } from "@/components/ui/format-date";
import { addMonths } from "@/lib/platform/calendar";
import { registryOf } from "./support/registry";
import {
  chargeRows,
  newName,
  notice,
  register,
  startRegistering,
  startRenewing,
  startSession,
  visit,
} from "./support/steps";
import { expect, test } from "./support/test";

const SETTLED = { timeout: 90_000 };

test.afterEach(({ dataDir }) => registryOf(dataDir).setFaults({}));

/** Registers a domain and opens its Renew dialog. `expectRenewedOnce` then asks the registry and the screen. */
async function prepareRenewal(page: Page, dataDir: string, origin = "") {
  const registry = registryOf(dataDir);
  await startSession(page, "Staff", origin);
  const name = await register(page);
  const expected = addMonths(await registry.expiry(name), 12);
  const button = await startRenewing(page, name);
  async function expectRenewedOnce() {
    expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12"]);
    expect(await registry.expiry(name)).toEqual(expected);
    await visit(page, `/domains/${name}`);
    await expect(page.getByRole("region", { name: "Registration" })).toContainText(formatDate(expected));
    await expect(chargeRows(page, "Renewal")).toHaveCount(1);
  }
  return { registry, name, button, expectRenewedOnce };
}

test("a form that reaches the portal twice at once renews once", async ({ page, dataDir }) => {
  const { name, button, expectRenewedOnce } = await prepareRenewal(page, dataDir);
  await page.route(`**/domains/${name}`, async (route) => {
    if (route.request().method() !== "POST") return route.continue();
    const [response] = await Promise.all([route.fetch(), route.fetch()]);
    await route.fulfill({ response });
  });
  await button.click();
  await expect(notice(page, "Renewed")).toBeVisible();
  await expectRenewedOnce();
  await expect(page.getByRole("link", { name: `Renew ${name}` })).toHaveCount(1);
});

test("a double click registers once, and a reload lands on the domain", async ({ page, dataDir }) => {
  const name = newName();
  await startSession(page);
  await (await startRegistering(page, name)).dblclick();
  await expect(notice(page, `${name} is registered`)).toBeVisible();
  await page.reload();
  await expect(chargeRows(page, "Registration")).toHaveCount(1);
  expect(await registryOf(dataDir).charges(name)).toEqual(["Create 12"]);
});

test("sending again after the portal's answer is lost finds the first renewal", async ({
  page,
  dataDir,
  allowConsoleError,
}) => {
  allowConsoleError(/ERR_CONNECTION_RESET/);
  const { name, button, expectRenewedOnce } = await prepareRenewal(page, dataDir);
  await page.route(
    `**/domains/${name}`,
    async (route) => {
      await route.fetch();
      await route.abort("connectionreset");
    },
    { times: 1 },
  );
  await button.click();
  await expect(notice(page, "may or may not have gone through")).toBeVisible();
  await button.click();
  await expect(notice(page, "Renewed")).toBeVisible();
  await expectRenewedOnce();
});

for (const fault of ["loseReply", "loseRequest", "badSignature"]) {
  test(`a renewal that meets ${fault} is settled by asking, and charged once`, async ({ page, dataDir }) => {
    const { registry, button, expectRenewedOnce } = await prepareRenewal(page, dataDir);
    await registry.setFaults({ [fault]: true, once: true });
    await button.click();
    await expect(notice(page, "Renewed")).toBeVisible(SETTLED);
    await page
      .getByRole("dialog")
      .getByRole("link", { name: /^Renew / })
      .click();
    await expect(page.getByRole("region", { name: "Signed messages" })).toContainText("Asked what became of it");
    await expectRenewedOnce();
  });
}

test("a kill -9 between sending and recording ends in one charge", async ({ page, ownPortal, allowConsoleError }) => {
  allowConsoleError(/net::ERR_/);
  const { registry, name, button, expectRenewedOnce } = await prepareRenewal(page, ownPortal.dataDir, ownPortal.url);
  await registry.setFaults({ delayReply: true });
  await button.click();
  await expect.poll(() => registry.control("GET", "/state")).toMatchObject({ heldReplies: 1 });
  await ownPortal.kill();
  await expect(notice(page, "may or may not have gone through")).toBeVisible();

  await ownPortal.start();
  await button.click();
  await expect(notice(page, "Renewed")).toBeVisible(SETTLED);
  await expectRenewedOnce();
  await expect(page.getByRole("row", { name: `Renew ${name}` })).toContainText("Done");
});

test("of two people renewing together, the second is told of the first", async ({ page, context, dataDir }) => {
  const { registry, name, button } = await prepareRenewal(page, dataDir);
  const other = await context.newPage();
  await other.goto("/domains");
  await (await startRenewing(other, name)).click();
  await expect(notice(other, "Renewed")).toBeVisible();

  await button.click();
  await expect(notice(page, "Not done, and nothing was charged")).toContainText("Sandbox staff renewed it on");
  await expect(notice(page, "renewed recently")).toContainText("Sandbox staff renewed it for 1 year");
  await button.click();
  const confirmation = page.getByRole("checkbox", { name: "I mean to renew it again" });
  await expect(confirmation).toBeFocused();
  expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12"]);

  await confirmation.check();
  await button.click();
  await expect(notice(page, /^Renewed/)).toBeVisible();
  expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12", "Renew 12"]);
});
