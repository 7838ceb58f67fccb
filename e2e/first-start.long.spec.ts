import { statSync } from "node:fs";
import { withConnection } from "@/lib/platform/postgres/connect";
import { chargeRows, startSession, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

test("a first start that is stopped part of the way leaves no process, and can be finished", async ({ newPortal }) => {
  const portal = await newPortal();
  for (const step of ["Starting PostgreSQL", "Loading sample data"]) {
    portal.run = portal.command(["start"]);
    await portal.run.waitFor(step);
    expect(await portal.stop()).toBe(0);
    expect(portal.processes()).toEqual([]);
  }
  await portal.start();
  expect(statSync(portal.dataDir).mode & 0o777).toBe(0o700);
  const domains = await withConnection(databaseUrlOf(portal.dataDir), (client) => client.query('SELECT FROM "Domain"'));
  expect(domains.rowCount).toBeGreaterThan(250);
});

test("a sandbox that serves .nz over EPP gets its sample year too", async ({ page, newPortal }) => {
  const portal = await newPortal();
  await portal.start(["start", "--protocol", "epp"]);
  await startSession(page, "Staff", portal.url);
  await visit(page, "/domains/totarabakery.co.nz");
  await expect(chargeRows(page, "Registration")).toHaveCount(1);
  await visit(page, "/sandbox");
  await expect(page.getByRole("link", { name: "Transfer kea.co.nz" })).toBeVisible();
});
