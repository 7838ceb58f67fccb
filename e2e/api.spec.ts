import { expectAccessible } from "./support/accessibility";
import { newName, signIn } from "./support/steps";
import { expect, test } from "./support/test";

test("an admin creates a token, a shop sells with it, and the admin revokes it", async ({ page, request, baseURL }) => {
  const [shop, domain] = [`Shop ${newName("example")}`, newName()];
  await signIn(page, "Admin");
  await page.goto("/settings/api");
  await expectAccessible(page, "API tokens");
  await page.getByRole("button", { name: "Create a token" }).click();
  await page.getByRole("textbox", { name: "Name" }).fill(shop);
  await page.getByLabel("Requests a minute").fill("lots");
  await page.getByRole("button", { name: "Create token" }).click();
  await expect(page.getByText("Enter a whole number")).toBeVisible();
  await expectAccessible(page, "a new token, refused");
  await page.getByLabel("Requests a minute").fill("1,200");
  await page.getByRole("button", { name: "Create token" }).click();
  const token = (await page.getByRole("status", { name: "Token", exact: true }).textContent())!;
  await expectAccessible(page, "a new token");
  await page.getByRole("button", { name: "Done" }).click();

  const headers = { Authorization: `Bearer ${token}` };
  const post = async (path: string, data: object) =>
    (await request.post(`/api/v1${path}`, { headers: { ...headers, "Idempotency-Key": path }, data })).json();
  const address = { line1: "1 Example Road", city: "Nelson", country: "NZ" };
  const customer = await post("/customers", { name: shop, email: `shop@${domain}`, phone: "03 555 0143", address });
  const name = `kō${domain}`;
  const registered = await post("/domains", { name, customerId: customer.id, termMonths: 12 });
  expect(registered).toMatchObject({ state: "done", name: expect.stringMatching(/^xn--/) });
  const renewal = { termMonths: 12, currentExpiry: registered.expiresAt };
  const [renewed, again] = await Promise.all(
    [1, 2].map(() => post(`/domains/${encodeURIComponent(name)}/renewals`, renewal)),
  );
  expect(renewed).toMatchObject({ state: "done", id: again.id });

  const check = (count: number) => {
    const names = Array.from(
      { length: count },
      (_, index) => `name=${encodeURIComponent(`${"ā".repeat(30)}${index}.nz`)}`,
    );
    return request.get(`/api/v1/availability?${names.join("&")}`, { headers });
  };
  expect.soft(JSON.parse((await (await check(1_000)).text()) || "{}").results).toHaveLength(1_000);
  expect.soft(await (await check(1_001)).text()).toContain("at most 1,000");
  const large = new Blob([" ".repeat(3_000_000)]);
  for (const body of [large, large.stream()]) {
    const init = { method: "POST", headers, body, duplex: "half" };
    expect((await fetch(`${baseURL}/api/v1/customers`, init)).status).toBe(413);
  }

  await page.reload();
  const row = page.getByRole("row").filter({ hasText: shop });
  await expect(row).toContainText("1,200");
  await expect(row).not.toContainText("Never");
  await expectAccessible(page, "API tokens in use");
  await row.getByRole("button", { name: "Revoke" }).click();
  await expectAccessible(page, "revoking a token");
  await page.getByRole("button", { name: "Revoke", exact: true }).click();
  await expect(row).toContainText("Revoked");
  expect((await request.get("/api/v1/domains", { headers })).status()).toBe(401);
  await page.goto(`/audit?q=${encodeURIComponent(name)}`);
  await expect(page.getByRole("main")).toContainText(`${shop} (API token …${token.slice(-4)})`);
});
