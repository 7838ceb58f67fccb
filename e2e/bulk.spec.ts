import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { registryOf } from "./support/registry";
import { chooseCustomer, newName, notice, startSession } from "./support/steps";
import { expect, test } from "./support/test";

const row = (page: Page, words: string) => page.getByRole("row").filter({ hasText: words });
const preview = (page: Page) => page.getByRole("button", { name: "Preview", exact: true }).click();

async function start(page: Page, button: RegExp, reason = "Ticket 4417") {
  await page.getByLabel("Reason").fill(reason);
  await page.getByRole("button", { name: button }).click();
}

async function paste(page: Page, action: string, names: string[]) {
  await page.goto(`/bulk/new?action=${action}`);
  await page.getByRole("textbox", { name: /^Names/ }).fill(names.join("\n"));
}

async function registerAll(page: Page, count: number): Promise<{ stem: string; names: string[] }> {
  const stem = newName().split(".")[0]!;
  const names = Array.from({ length: count }, (_, at) => `${stem}-${String(at).padStart(2, "0")}.co.nz`);
  await paste(page, "register", names);
  await chooseCustomer(page);
  await preview(page);
  await start(page, /^Register \d+ domains/);
  await expect(notice(page, "All done.")).toBeVisible({ timeout: 60_000 });
  return { stem, names };
}

test("staff check a pasted list, register what is free, and cancel it from a file", async ({
  page,
  dataDir,
  allowConsoleError,
}) => {
  const registry = registryOf(dataDir);
  const [free, macron, taken] = [newName(), `kōwhai-${newName("nz")}`, newName()];
  await registry.registerAtRival(taken);
  await startSession(page);
  await page.goto("/bulk/check");
  await page
    .getByRole("textbox", { name: "Names" })
    .fill(`${free}, ${free.toUpperCase()}\n${macron}\n${taken}\n<b>no</b>.nz`);
  await page.getByRole("button", { name: "Check", exact: true }).click();
  await expect(notice(page, "2 of 4 names can be registered")).toBeVisible();
  await expect(row(page, taken)).toContainText("Taken");
  await expectAccessible(page, "a checked list");

  await page.getByRole("button", { name: "Register 2 names" }).click();
  await preview(page);
  await expect(page.getByText("Choose a customer.")).toBeVisible();
  await expectAccessible(page, "a new job");
  await chooseCustomer(page);
  await preview(page);
  const button = /^Register 2 domains for 1 year: \$/;
  await page.getByRole("button", { name: button }).click();
  await expect(page.getByText("Enter a reason.")).toBeVisible();
  await expectAccessible(page, "a preview");
  expect(await registry.charges(free)).toEqual([]);
  await start(page, button);
  await expect(notice(page, "All done.")).toBeVisible();
  await expect(row(page, macron)).toContainText("Done");
  expect(await registry.charges(free)).toEqual(["Create 12"]);

  allowConsoleError(/status of 4\d\d.*api\/uploads/);
  const upload = (text: string) =>
    page
      .getByLabel("Choose a file")
      .and(page.locator(":enabled"))
      .setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await page.goto("/bulk/new?action=cancel");
  await page.getByLabel("Upload a file").check();
  await upload("");
  await expect(notice(page, "list.csv is empty")).toBeVisible();
  await upload(`${free}\n`);
  await expect(page.getByRole("button", { name: "Choose another" })).toBeVisible();
  await preview(page);
  await expect(page.getByText("has no header row")).toBeVisible();
  await expectAccessible(page, "a refused file");
  await page.getByRole("button", { name: "Choose another" }).click();
  await upload(`Domain\r\n${free}\r\n`);
  await expect(page.getByRole("button", { name: "Choose another" })).toBeVisible();
  await preview(page);
  await expect(row(page, free)).toContainText("cannot be undone");
  await start(page, /^Cancel 1 domain and refund \$/);
  await expect(notice(page, "All done.")).toBeVisible();
  expect(await registry.details(free)).toBeUndefined();
});

test("staff renew all that match a filter, retry a failure, and change a selection", async ({ page, dataDir }) => {
  test.slow();
  const registry = registryOf(dataDir);
  await startSession(page);
  const { stem, names } = await registerAll(page, 52);
  const [first, locked, last] = [names[0]!, names[1]!, names[51]!];

  await page.goto(`/domains?q=${stem}`);
  await page.getByLabel("Select this page").check();
  await page.getByRole("button", { name: "Select all 52 that match" }).click();
  await expectAccessible(page, "a selection");
  await page.getByRole("link", { name: "Renew…" }).click();
  await expect(page.getByText("52 domains in this filter")).toBeVisible();
  await preview(page);
  await expect(page.getByLabel("Reason")).toBeVisible();
  await registry.control("POST", "/registry/lock", { name: locked, locked: true });
  await start(page, /^Renew 52 domains for 1 year: \$/);
  await expect(notice(page, "1 of 52 domains failed")).toBeVisible({ timeout: 60_000 });
  await expect(row(page, locked)).toContainText(/lock/);
  await expectAccessible(page, "a result");

  await registry.control("POST", "/registry/lock", { name: locked, locked: false });
  await expect(async () => {
    await page.goto(`/domains?q=${stem}&status=locked`);
    await expect(page.getByText("No domains match")).toBeVisible({ timeout: 1_000 });
  }).toPass();
  await page.goto("/bulk");
  await expectAccessible(page, "the list of jobs");
  await page.getByRole("link", { name: "Renew 52 domains" }).first().click();
  await page.getByRole("button", { name: "Retry 1 failure" }).click();
  await start(page, /^Renew 1 domain /);
  await expect(notice(page, "All done.")).toBeVisible();
  for (const name of [first, locked, last]) expect(await registry.charges(name)).toEqual(["Create 12", "Renew 12"]);

  await page.goto(`/domains?q=${stem}`);
  await page.getByLabel(`Select ${first}`).check();
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByLabel(`Select ${last}`).check();
  await page.getByRole("link", { name: "Change name servers…" }).click();
  await page.getByLabel("Name server 1", { exact: true }).fill("ns1.example.net");
  await preview(page);
  await start(page, /^Change the name servers of 2 domains/);
  await expect(notice(page, "All done.")).toBeVisible();
  expect((await registry.details(last))!.NameServers?.Server).toMatchObject([{ FQDN: "ns1.example.net" }]);
  expect((await registry.details(locked))!.NameServers?.Server ?? []).toEqual([]);
});

test("a job that is waiting can be stopped, and read-only staff can only watch", async ({ page, dataDir }) => {
  const registry = registryOf(dataDir);
  const name = newName();
  const { udai } = await registry.registerAtRival(name);
  await startSession(page);
  await paste(page, "transfer", [`${name} ${udai}`]);
  await chooseCustomer(page);
  await preview(page);
  await expect(page.getByLabel("Reason")).toBeVisible();
  const job = page.url();
  expect(await (await page.request.get(job)).text()).not.toContain(udai);

  await registry.setFaults({ down: true });
  try {
    await start(page, /^Transfer 1 domain in/);
    await expect(notice(page, "It is held up")).toBeVisible();
    await expectAccessible(page, "a running job");
    await page.getByRole("button", { name: "Stop" }).click();
    await expect(notice(page, "with 1 domain not sent")).toBeVisible();
  } finally {
    await registry.setFaults({});
  }
  expect(await registry.details(name)).toBeUndefined();
  await page.getByRole("button", { name: "Preview the rest" }).click();
  await start(page, /^Transfer 1 domain in/);
  await expect(notice(page, "All done.")).toBeVisible();
  expect((await registry.details(name))!.Status).toBe("Active");

  await paste(page, "contacts", [name]);
  await page.getByLabel("Change the technical contact").check();
  await page.getByLabel("Technical contact", { exact: true }).selectOption("The customer");
  await expectAccessible(page, "a change of contacts");
  await preview(page);
  await expect(page.getByLabel("Reason")).toBeVisible();
  const waiting = page.url();

  await page.context().clearCookies();
  await startSession(page, "Read-only");
  await page.goto(waiting);
  await expect(row(page, name)).toContainText("Ready");
  await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
  await page.goto("/bulk/new");
  await expect(page).toHaveURL(/not-allowed/);

  await page.context().clearCookies();
  await startSession(page);
  await page.goto(waiting);
  await page.getByRole("button", { name: "Discard" }).click();
  await expect(page).toHaveURL(/\/bulk$/);
  await expect(page.locator(`a[href="${new URL(waiting).pathname}"]`)).toHaveCount(0);
});
