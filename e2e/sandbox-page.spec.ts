import { formatDate } from "@/components/ui/format-date";
import { DAY_MS } from "@/lib/platform/calendar";
import { registryOf } from "./support/registry";
import { notice, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("the Sandbox page moves the calendar, has the rival take a domain, and sets faults", async ({
  page,
  ownPortal,
}) => {
  const registry = registryOf(ownPortal.dataDir);
  await startSession(page, "Admin", ownPortal.url);
  await visit(page, "/sandbox");

  await page.getByRole("textbox", { name: "Days to move forward" }).fill("20");
  await page.getByRole("button", { name: "Move the calendar" }).click();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(notice(page, "20 days ahead")).toBeVisible({ timeout: 120_000 });
  await expect(page.getByRole("region", { name: "Sandbox notice" })).toContainText(
    formatDate(new Date(Date.now() + 20 * DAY_MS)),
  );
  expect(await registry.control("GET", "/state")).toMatchObject({ offsetDays: 20 });

  await page.getByRole("textbox", { name: "One of our domains" }).fill("rimubooks.co.nz");
  await page.getByRole("button", { name: "Have the rival take it" }).click();
  await expect(page.getByRole("row", { name: "rimubooks.co.nz" })).toBeVisible();
  expect(await registry.details("rimubooks.co.nz")).toBeUndefined();

  await page.getByRole("checkbox", { name: "Go read-only" }).check();
  await page.getByRole("button", { name: "Save faults" }).click();
  await expect(page.getByRole("region", { name: "Faults" })).toContainText("1 on");
  expect(await registry.control("GET", "/state")).toMatchObject({ faults: { readOnly: true, down: false } });
});
