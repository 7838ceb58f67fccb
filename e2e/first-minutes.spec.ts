import { readdirSync } from "node:fs";
import { linkIn, waitForMail } from "@/testing/mail";
import { onTerminal, screenOf } from "@/testing/terminal";
import { needs } from "@/testing/tools";
import { expectAccessible } from "./support/accessibility";
import { addCustomer, registerFor } from "./support/customers";
import { registryOf } from "./support/registry";
import { newName, notice, press, startSession, visit } from "./support/steps";
import { expect, test } from "./support/test";

test("a terminal keeps the address in sight while the calendar is moved from outside", async ({
  page,
  newPortal,
}, testInfo) => {
  needs({ skip: (note) => testInfo.skip(true, note) }, "python3");
  const portal = await newPortal({ sample: true, command: onTerminal });
  const advance = async (days: string) => {
    const run = portal.command(["calendar", "advance", days]);
    expect(await run.exited, run.stdout).toBe(0);
    return screenOf(run.stdout);
  };
  // With nothing running, it starts the database and the registry for itself.
  expect(await advance("2")).toEqual([expect.stringContaining("The sandbox's date is now")]);

  await portal.start();
  await startSession(page, "Admin", portal.url);
  const registry = registryOf(portal.dataDir);
  await registry.control("POST", "/calendar", { offsetDays: 5 });
  await expect(async () => {
    await visit(page, "/sandbox");
    await expect(notice(page, "5 days ahead")).toBeVisible({ timeout: 1_000 });
  }).toPass();
  // It returns when the night's routines have run.
  await advance("1");
  expect(await registry.control("GET", "/state")).toMatchObject({ offsetDays: 6 });

  expect(screenOf(portal.run.stdout)).toEqual([
    "Starting PostgreSQL…",
    "Starting the sandbox registry…",
    "Starting the web server…",
    "",
    `Rehita is ready at ${portal.url}`,
    "This is a sandbox: nothing in it is real.",
    "Sign in with one click, as any role.",
    `Its data is in ${portal.dataDir}`,
    "Press Ctrl-C to stop.",
    "",
  ]);
});

test("no route fails on a parameter that can name nothing", async ({ page, connections, allowConsoleError }) => {
  test.slow();
  allowConsoleError(/status of 404/);
  await startSession(page, "Admin");
  const customer = await addCustomer(page);
  await registerFor(page, customer, newName());
  await page.goto("/my");
  await page.getByLabel("Email address").fill(customer.email);
  await press(page, "Mail me a link");
  await page.goto(linkIn(await waitForMail(connections, customer.email, /^Sign in/)));
  await press(page, "Sign in");
  await expect(page.getByRole("heading", { level: 1, name: "My domains" })).toBeVisible();

  const routes = readdirSync("app", { recursive: true, encoding: "utf8" })
    .filter((file) => /\[.*\/(page\.tsx|route\.ts)$/.test(file))
    .map((file) => `/${file}`.replace(/\/\(\w+\)|\/[^/]+$/g, ""));
  expect(routes.length).toBeGreaterThan(25);
  const broken = ["%E0%A4%A", "%ED%A0%80", "kea%00.nz"];
  // These decode, and are each route's own to refuse.
  const odd = ["kea%2500.nz", "%25E0%25A4%25A", "%25", "9".repeat(20)];
  const wrong: string[] = [];
  for (const route of routes) {
    for (const parameter of [...broken, ...odd]) {
      const path = route.replace(/\[+[^/]+\]/g, parameter);
      const response = await page.request.get(path);
      const status = response.status();
      const isRight = broken.includes(parameter) ? status === (path.startsWith("/api/") ? 400 : 404) : status < 500;
      if (!isRight) wrong.push(`${status} ${path}`);
    }
  }
  const readers = ["customers", "handles", "names", "search", "billing/charges", "exports/domains", "sandbox/files"];
  for (const reader of readers) {
    for (const field of ["q", "name", "zone", "customer", "after"]) {
      const path = `/api/${reader}?${new URLSearchParams({ q: "kea", [field]: "kea\0" })}`;
      const status = (await page.request.get(path)).status();
      if (status >= 500) wrong.push(`${status} ${path}`);
    }
  }
  expect(wrong).toEqual([]);

  expect(await (await page.request.post("/api/v1/domains/%E0%A4%A/renewal")).json()).toMatchObject({
    type: "urn:rehita:problem:invalid",
    detail: "The path is not percent-encoded UTF-8.",
  });
  await page.goto("/domains/%E0%A4%A");
  await expect(page.getByRole("heading", { name: "There is no such page" })).toBeVisible();
  await expectAccessible(page, "an address that cannot be read");
});
