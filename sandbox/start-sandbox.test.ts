import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createLog } from "@/lib/platform/log";
import { withConnection } from "@/lib/platform/postgres/connect";
import { createTestDatabase } from "@/testing/database";
import { clientOf, controlOf } from "@/testing/sandbox";
import { TestRegistrar } from "@/testing/sandbox-registrar";
import { startSandbox } from "./start-sandbox";

test("a restart keeps the keys, the data, the calendar and, if it is free, the port", async () => {
  const scratch = mkdtempSync(join(tmpdir(), "rehita sandbox "));
  const database = await createTestDatabase({ migrated: false });
  onTestFinished(async () => {
    await database.drop();
    rmSync(scratch, { recursive: true });
  });
  const options = { folder: join(scratch, "sandbox"), databaseUrl: database.url, log: createLog("sandbox", "error") };

  const first = await startSandbox(options);
  const { connections } = first;
  const us = new TestRegistrar(await clientOf(connections, "registrar"));
  const { UDAI } = await us.create("kea.nz");
  await controlOf(connections)("POST", "/calendar", { offsetDays: 3 });
  expect(statSync(connections.srs.accounts.registrar.sign).mode & 0o077).toBe(0);
  us.client.close();
  await first.stop();

  const second = await startSandbox(options);
  expect(second.connections).toEqual(connections);
  const again = new TestRegistrar(await clientOf(connections, "registrar"));
  expect(await again.isValid("kea.nz", UDAI)).toBe(true);
  expect(await controlOf(connections)("GET", "/state")).toMatchObject({ offsetDays: 3, rateLimited: true });

  // It also outlives its database connection.
  const others = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
  await withConnection(database.url, (client) => client.query(`SELECT pg_terminate_backend(pid) FROM (${others}) o`));
  await expect.poll(() => again.isValid("kea.nz", UDAI)).toBe(true);
  again.client.close();
  await second.stop();

  const squatter = createServer().listen(Number(new URL(connections.srs.url).port), "127.0.0.1");
  await once(squatter, "listening");
  const third = await startSandbox(options);
  expect(third.connections.srs.url).not.toBe(connections.srs.url);
  await third.stop();
  squatter.close();
});
