import { createHmac } from "node:crypto";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { MAX_FILE_BYTES } from "@/lib/platform/files/limits";
import { tryPort } from "@/lib/platform/ports";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { findProcess } from "@/lib/platform/processes";
import { loadSecrets } from "@/lib/platform/secrets";
import { PROXY_ADDRESS, startNginx } from "@/testing/nginx";
import { PortalProcess, type Run } from "@/testing/portal-process";
import { needs } from "@/testing/tools";
import { expectAccessible } from "./support/accessibility";
import { query } from "./support/portal-state";
import { chargeRows, notice, press, register, signInWithPassword, startSession, visit } from "./support/steps";
import { databaseUrlOf, expect, test } from "./support/test";

const outcomeOf = async (run: Run) => `${await run.exited} ${run.stdout}${run.stderr}`;

test("a running sandbox's backup and its master key make a portal that works", async ({ page, newPortal, dataDir }) => {
  await startSession(page);
  const name = await register(page);
  // Cookies ignore the port, and the restored portal would honour this one.
  await page.context().clearCookies();
  const portal = await newPortal();
  const file = join(dirname(portal.dataDir), "kea.backup");
  const backup = portal.command(["backup", file], { REHITA_DATA_DIR: dataDir });
  expect(await outcomeOf(backup)).toMatch(/^0 Backed up the sandbox portal[^]*Keep the master key too/);
  const domains = 'SELECT id, name FROM "Domain" ORDER BY id';
  const before = await query(databaseUrlOf(dataDir), domains);

  expect(await outcomeOf(portal.command(["restore", file]))).toMatch(/^2 The master key cannot be read/);
  mkdirSync(portal.dataDir, { mode: 0o700 });
  copyFileSync(join(dataDir, "master.key"), join(portal.dataDir, "master.key"));
  expect(await outcomeOf(portal.command(["restore", file]))).toMatch(/^0 Restored the sandbox portal[^]*are on hold/);
  await portal.start();
  expect(await query(databaseUrlOf(portal.dataDir), domains)).toEqual(expect.arrayContaining(before));

  await startSession(page, "Staff", portal.url);
  await visit(page, `/domains/${name}`);
  await expect(chargeRows(page, "Registration")).toHaveCount(1);
  await register(page);
  const doctor = portal.command(["doctor", "--json"]);
  expect(await outcomeOf(doctor)).toMatch(/^0 /);
  expect(JSON.parse(doctor.stdout).checks).toContainEqual(expect.objectContaining({ area: "backups", status: "ok" }));
  expect(doctor.stdout).toContain("is on hold");
  expect(await outcomeOf(portal.command(["resume"]))).toMatch(/^1 On hold[^]*rehita resume --next-invoice/);

  await page.getByRole("link", { name: "an admin’s checklist" }).click();
  await expect(page.getByText("Only an admin can set them")).toBeVisible();
  await page.context().clearCookies();
  await startSession(page, "Admin", portal.url);
  await visit(page, "/");
  await page.getByRole("link", { name: "Rehita is on hold after a restore" }).click();
  await press(page, "Set the numbers and resume");
  await expect(page.getByLabel("Next invoice")).toHaveAccessibleDescription(/Enter the next number/);
  await expectAccessible(page, "the checklist after a restore");
  for (const series of ["invoice", "credit note", "Xero batch"]) await page.getByLabel(`Next ${series}`).fill("9000");
  await page.getByLabel("Resume without the steps").check();
  await press(page, "Set the numbers and resume");
  await expect(notice(page, "Nothing is on hold")).toBeVisible();
  await expect(page.getByRole("region", { name: "Restore notice" })).toHaveCount(0);
  expect(await outcomeOf(portal.command(["resume"]))).toMatch(/^0 Nothing is on hold/);
  expect(await outcomeOf(portal.command(["restore", "--replace", file]))).toMatch(/^2 Rehita is already running/);
});

test.describe(() => {
  test.use({ ignoreHTTPSErrors: true });

  test("two web processes serve one portal behind the manual's nginx", async ({
    page,
    newPortal,
    dataDir,
  }, testInfo) => {
    needs({ skip: (note) => testInfo.skip(true, note) }, "nginx");
    const first = await newPortal();
    const folder = `${first.dataDir} parts`;
    const postgres = await startPostgres({ folder: join(folder, "postgres"), durable: false });
    const port = await tryPort(0);
    const [email, password, token] = ["admin@example.com", "a long password", "a-token-for-prometheus"];
    const env = {
      DATABASE_URL: withDatabaseName(postgres.url, "kea"),
      REHITA_URL: `https://127.0.0.1:${port}`,
      REHITA_TRUSTED_PROXIES: PROXY_ADDRESS,
      REHITA_METRICS_TOKEN: token,
      REHITA_ADMIN_EMAIL: email,
      REHITA_ADMIN_PASSWORD: password,
    };
    const second = await PortalProcess.on(first.dataDir, first.options);
    const nginx = await startNginx({
      folder: join(folder, "nginx"),
      port,
      upstreams: [first.port, second.port],
      certificate: join(dataDir, "sandbox/server.pem"),
      key: join(dataDir, "sandbox/server.key"),
    });
    try {
      await first.start(["web"], env);
      await page.goto(`${env.REHITA_URL}/sign-in`);
      await second.start(["web"], env);
      const processes = first.processes();
      expect(await first.stop()).toBe(0);
      expect(processes.filter(findProcess)).toEqual([]);

      // The form came from the first process, and its action goes to the second.
      await signInWithPassword(page, email, "not the password");
      const limits = loadSecrets(join(first.dataDir, "master.key")).derive("rate limits");
      const counted = JSON.stringify(await query(env.DATABASE_URL, 'SELECT key FROM "RateLimit"'));
      const isCounted = (address: string) =>
        counted.includes(createHmac("sha256", limits).update(address).digest("hex"));
      expect(["127.0.0.1", PROXY_ADDRESS].map(isCounted)).toEqual([true, false]);
      await signInWithPassword(page, email, password);
      await expect(page.getByRole("navigation", { name: "Main", includeHidden: true })).toBeAttached();
      expect(await page.context().cookies()).toContainEqual(expect.objectContaining({ secure: true, httpOnly: true }));

      const upload = (size: number) =>
        page.evaluate(async (bytes) => {
          const answer = await fetch("/api/uploads?name=big.csv", {
            method: "PUT",
            body: new Blob([new Uint8Array(bytes)]),
          });
          return answer.json();
        }, size);
      expect(await upload(MAX_FILE_BYTES)).toMatchObject({ size: MAX_FILE_BYTES });

      // With no token it is Rehita that refuses, so the longest check has passed through nginx.
      const names = Array.from({ length: 1_000 }, (_, at) => `name=${encodeURIComponent("ā".repeat(30))}${at}.nz`);
      expect((await page.request.get(`${env.REHITA_URL}/api/v1/availability?${names.join("&")}`)).status()).toBe(401);

      const headers = { Authorization: `Bearer ${token}` };
      expect((await page.request.get(`${env.REHITA_URL}/api/metrics`, { headers })).status()).toBe(404);
      expect((await fetch(`${second.url}/api/metrics`)).status).toBe(401);
      expect(await (await fetch(`${second.url}/api/metrics`, { headers })).text()).toContain("rehita_queue_depth");
      const plain = await fetch(`http://127.0.0.1:${nginx.plainPort}/transfer`, { redirect: "manual" });
      expect(plain.headers.get("location")).toBe("https://domains.example/transfer");

      await query(postgres.url, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = 'kea'");
      await expect.poll(async () => (await fetch(`${second.url}/api/health`)).status).toBe(200);
      await expect.poll(() => second.run.stderr).toContain("The database is back");
      await page.close();
      expect(await second.stop()).toBe(0);
    } finally {
      await nginx.stop();
      await second.dispose();
      await postgres.stop();
      rmSync(folder, { recursive: true });
    }
  });
});
