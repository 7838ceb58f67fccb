import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { expectAccessible } from "./support/accessibility";
import { newName, startSession } from "./support/steps";
import { expect, test } from "./support/test";

test("an admin creates a token, a shop sells with it, and the admin revokes it @journey", async ({
  page,
  request,
  baseURL,
}) => {
  const [shop, domain] = [`Shop ${newName("example")}`, newName()];
  await startSession(page, "Admin");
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
  const post = async (path: string, data: object) => {
    const response = await request.post(`/api/v1${path}`, { headers: { ...headers, "Idempotency-Key": path }, data });
    if (response.status() !== 202) return response.json();
    // A write that has to wait its turn is followed, as a shop would follow it.
    const read = async () => (await request.get(response.headers().location!, { headers })).json();
    await expect.poll(read).toMatchObject({ state: "done" });
    return read();
  };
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
  // The same connection must go on to its next request.
  const { hostname, port, host } = new URL(baseURL!);
  const socket = connect(Number(port), hostname).setTimeout(20_000, () => socket.destroy(new Error("No answer")));
  const head = `HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${token}\r\n`;
  socket.write(`POST /api/v1/customers ${head}Transfer-Encoding: chunked\r\n\r\n`);
  socket.write(`${large.size.toString(16)}\r\n${await large.text()}\r\n0\r\n\r\n`);
  socket.write(`GET /api/v1/zones ${head}Connection: close\r\n\r\n`);
  expect((await text(socket)).match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 413", "HTTP/1.1 200"]);

  await page.reload();
  const row = page.getByRole("row").filter({ hasText: shop });
  await expect(row).toContainText("1,200");
  await expect(row).not.toContainText("Never");
  await expectAccessible(page, "API tokens in use");
  await page.setViewportSize({ width: 375, height: 800 });
  await page.reload();
  await expect(page.getByRole("link", { name: "API", exact: true })).toBeInViewport({ ratio: 1 });
  await row.getByRole("button", { name: "Revoke" }).click();
  await expectAccessible(page, "revoking a token");
  await page.getByRole("button", { name: "Revoke", exact: true }).click();
  await expect(row).toContainText("Revoked");
  expect((await request.get("/api/v1/domains", { headers })).status()).toBe(401);
  await page.goto(`/audit?q=${encodeURIComponent(name)}`);
  await expect(page.getByRole("main")).toContainText(`${shop} (API token …${token.slice(-4)})`);
});
