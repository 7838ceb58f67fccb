import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { tryPort } from "@/lib/platform/ports";
import { findServer } from "@/lib/platform/postgres/cluster";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { test } from "@/testing/fixtures";
import { Run, testNode } from "@/testing/portal-process";
import { openSmallDisk } from "@/testing/small-disk";

const onLinux = test.skipIf(!existsSync("/dev/full"));

onLinux("commands say that the disk is full, and work again once it is not", async ({ sandbox, dataDir }) => {
  const disk = await openSmallDisk(200);
  onTestFinished(disk.remove);
  const { port, certificate, accounts } = sandbox.connections.epp;
  const { id, password, clientCertificate, clientKey } = accounts.registrar;
  const env = { REHITA_DATA_DIR: disk.folder, REHITA_EPP_PASSWORD: password, PORT: String(await tryPort(0)) };
  async function rehita(...args: string[]) {
    const command = [...disk.prefix(), ...testNode, join(packageRoot(), "testing/run-built.js")];
    const run = new Run(args, { env, command });
    return `${await run.exited} ${run.stdout}${run.stderr}`;
  }
  const flags = ["--zone", "nz", "--host", "127.0.0.1", "--port", String(port), "--user", id];
  const trust = ["--certificate", certificate, "--client-certificate", clientCertificate, "--client-key", clientKey];
  expect(await rehita("registry", "add", "epp", ...flags, ...trust)).toMatch(/^0 /);

  disk.fill();
  const full = `The disk ${disk.mounted ? `that holds ${disk.folder} ` : ""}is full. Free some space, and try again.\n`;
  expect(await rehita("doctor")).toBe(`3 FAILED   database      ${full}`);
  expect(await rehita("backup", join(dataDir, "a.backup"))).toBe(`3 ${full}`);
  expect(await rehita("start")).toBe(`3 ${full}`);

  disk.empty();
  const room = disk.mounted ? /^0 [^]*^WARNING +machine .* nearly full: \d+ MB free of 209 MB/m : /^0 [^]* free of /;
  expect(await rehita("doctor")).toMatch(room);
});

onLinux("a running database can be joined and stopped with no room for a lock", async ({ dataDir }) => {
  const server = { folder: join(dataDir, "postgres"), durable: false };
  const refuseLock = () => symlinkSync("/dev/full", `${server.folder}.lock.${process.pid}`);
  const first = await startPostgres(server);
  onTestFinished(() => (findServer(server.folder) ? first.stop() : undefined));
  refuseLock();
  const second = await startPostgres(server);
  await first.stop();
  expect(findServer(server.folder)).toBeDefined();
  refuseLock();
  await second.stop();
  expect(findServer(server.folder)).toBeUndefined();
});
