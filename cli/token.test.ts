import { expect } from "vitest";
import { serveApi } from "@/lib/channels/api/serve-api";
import { test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";

test("a token is printed alone, listed without its secret, and revoked", async ({ portal, dataDir, databaseUrl }) => {
  async function rehita(...args: string[]) {
    const run = new Run(["token", ...args], { env: { REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl } });
    return { status: await run.exited, stdout: run.stdout, stderr: run.stderr };
  }
  const created = await rehita("create", "--role", "read-only");
  expect(created).toEqual({ status: 0, stdout: expect.stringMatching(/^rehita_[0-9a-f]{64}\n$/), stderr: "" });
  const token = created.stdout.trim();
  const headers = { Authorization: `Bearer ${token}` };
  const ask = async () =>
    (await serveApi(portal, new Request("http://portal.test/api/v1/domains", { headers }))).status;
  expect(await ask()).toBe(200);

  expect(await rehita("create", "--role", "owner")).toMatchObject({ status: 2, stdout: "" });
  const { stdout } = await rehita("list");
  expect(stdout).toMatch(new RegExp(`^\\S{36} +…${token.slice(-4)} +Read-only +6000/min +used .* Script\n$`));
  expect((await rehita("revoke", stdout.slice(0, 36))).status).toBe(0);
  expect(await ask()).toBe(401);
});
