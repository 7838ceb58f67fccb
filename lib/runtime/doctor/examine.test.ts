import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { tryPort } from "@/lib/platform/ports";
import { createMasterKey } from "@/lib/platform/secrets";
import { onEachProtocol, twoZoneTest } from "@/testing/fixtures";
import { examine } from "./examine";

onEachProtocol((test) => {
  test("each fault is found, and named", async ({ portal, desk, sandbox, dataDir, databaseUrl }) => {
    async function findings(env: Record<string, string> = {}, aheadMs = 0) {
      const config = readConfig({ REHITA_DATA_DIR: dataDir, ...env });
      const realTime = () => new Date(Date.now() + aheadMs);
      const checks = await examine({ config, databaseUrl, log: portal.log, realTime });
      return checks.map(({ status, area, detail }) => `${status} ${area}: ${detail}`).join("\n");
    }
    await desk.register("kea.nz");
    await portal.db.operation.updateMany({
      data: { sentAt: new Date(), settledAt: new Date(), result: { at: new Date() } },
    });

    const healthy = await findings();
    expect(healthy).not.toMatch(/^failed/m);
    for (const area of ["database", "keys", "certificates", "clock", "mail", "connection"]) {
      expect(healthy).toContain(`ok ${area}: `);
    }
    expect(healthy).toMatch(/It is run by the (bundled|installed) PostgreSQL in \/.*bin\.$/m);
    expect(healthy).toContain("At the last write, Sandbox registry agreed with us.");
    expect(healthy).toContain("warning worker: No worker has checked");

    expect(await findings({}, 25 * 365 * 86_400_000)).toMatch(
      /failed certificates: .* expired on[^]*failed clock: .* ahead/,
    );

    chmodSync(portal.config.masterKeyFile, 0o644);
    await portal.db.operation.updateMany({ data: { result: { at: new Date(Date.now() + 600_000) } } });
    await sandbox.control("PUT", "/faults", { down: true });
    const ailing = await findings({
      SMTP_URL: `smtp://kea:hunter2@127.0.0.1:${await tryPort(0)}`,
      REHITA_URL: sandbox.connections.control.url,
    });
    expect(ailing).toContain("warning keys: Any user can read");
    expect(ailing).toMatch(/failed certificates: The certificate of 127.* is not trusted/);
    expect(ailing).toMatch(/warning clock: At the last write, Sandbox registry was \d+ seconds ahead of us/);
    expect(ailing).toContain("failed mail: The mail server cannot be used");
    expect(ailing).toContain("failed connection: Sandbox registry: ");
    expect(ailing).not.toContain("hunter2");

    createMasterKey(join(dataDir, "other.key"));
    const otherKey = { REHITA_MASTER_KEY_FILE: join(dataDir, "other.key") };
    expect(await findings(otherKey)).toMatch(/failed keys: .* is not this portal's master key/);
    await portal.pool.query("DELETE FROM _prisma_migrations WHERE migration_name LIKE '%monitoring'");
    expect(await findings()).toContain("failed database: It is from an older release");
  });
});

twoZoneTest("an EPP connection's certificates and login are checked", async ({ portal, sandbox, databaseUrl }) => {
  async function findings(aheadMs = 0) {
    const realTime = () => new Date(Date.now() + aheadMs);
    const checks = await examine({ config: portal.config, databaseUrl, log: portal.log, realTime });
    return checks.map(({ status, area, detail }) => `${status} ${area}: ${detail}`).join("\n");
  }
  const healthy = await findings();
  expect(healthy).toMatch(/ok keys: Our certificate for .* is good until[^]*ok connection: /);
  expect(await findings(25 * 365 * 86_400_000)).toMatch(/failed keys: Our certificate for .* is expired/);
  expect(healthy).not.toMatch(/^failed/m);
  await sandbox.control("PUT", "/faults", { down: true });
  expect(await findings()).toContain("failed connection: ");
});
