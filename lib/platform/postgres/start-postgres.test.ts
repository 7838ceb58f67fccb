import { spawnSync } from "node:child_process";
import { chmodSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { findProcess } from "@/lib/platform/processes";
import { findServer, haltServer } from "./cluster";
import { connect, databaseName, withConnection, withDatabaseName } from "./connect";
import { disguises } from "./drop-root";
import { ensureDatabase } from "./ensure-database";
import { startPostgres } from "./start-postgres";

let scratch: string;
let folder: string;

beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "rehita's kōwhai "));
  folder = join(scratch, "postgres");
});

afterEach(async () => {
  const server = findServer(folder);
  if (server) await haltServer(server);
  rmSync(scratch, { recursive: true });
});

const query = (url: string, sql: string) => withConnection(url, async (client) => (await client.query(sql)).rows);

test("it runs in a private folder with an awkward name, on loopback only, behind a password", async () => {
  expect(statSync(scratch).mode & 0o777).toBe(0o700);
  const { url, stop } = await startPostgres({ folder, durable: false });
  expect(
    await query(url, "SELECT current_setting('listen_addresses') AS host, current_setting('server_encoding') AS text"),
  ).toEqual([{ host: "127.0.0.1", text: "UTF8" }]);
  await expect(connect(url.replace(/:\w+@/, ":wrong@"))).rejects.toThrow("password authentication failed");

  const kea = withDatabaseName(url, "kea's nest");
  await Promise.all([ensureDatabase(kea), ensureDatabase(kea)]);
  expect(await query(kea, "SELECT current_database() AS name")).toEqual([{ name: "kea's nest" }]);
  await stop();
});

test("users share one server, and the last to leave stops it", async () => {
  const [first, second] = await Promise.all([1, 2].map(() => startPostgres({ folder, durable: false })));
  expect(second!.url).toBe(first!.url);
  const { pid } = findServer(folder)!;
  await first!.stop();
  expect(await query(second!.url, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
  await second!.stop();
  expect(findProcess(pid)).toBeUndefined();
});

test("after kill -9 it recovers what was committed, though its process id now belongs to another program", async () => {
  const before = await startPostgres({ folder });
  await query(before.url, "CREATE TABLE birds AS SELECT 'kākā' AS name");
  process.kill(findServer(folder)!.pid, "SIGKILL");
  await before.lost;
  const pidFile = join(folder, "cluster/postmaster.pid");
  writeFileSync(pidFile, readFileSync(pidFile, "utf8").replace(/^\d+/, String(process.pid)));

  const after = await startPostgres({ folder });
  expect(await query(after.url, "SELECT name FROM birds")).toEqual([{ name: "kākā" }]);
  await after.stop();
});

test("a folder from another major version is named as such", async () => {
  await (await startPostgres({ folder, durable: false })).stop();
  writeFileSync(join(folder, "cluster/PG_VERSION"), "17\n");
  await expect(startPostgres({ folder })).rejects.toThrow("was made by PostgreSQL 17");
});

describe.runIf(process.getuid?.() === 0)("as root", () => {
  test("a folder opens under each way of dropping root that this machine allows", async () => {
    chmodSync(scratch, 0o755);
    const allowed = disguises.filter(({ prefix, ids }) => {
      const [program, ...args] = [...prefix, "/bin/sh", "-c", 'test -r "$1"', "sh", import.meta.filename];
      return spawnSync(program!, args, ids).status === 0;
    });
    expect(allowed).not.toEqual([]);
    for (const disguise of [...allowed, allowed[0]!]) {
      const { url, stop } = await startPostgres({ folder, durable: false, disguises: [disguise] });
      expect(await query(url, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
      await stop();
    }
  });

  test("when only a plain user is left and it cannot enter, the message names DATABASE_URL", async () => {
    await expect(startPostgres({ folder, disguises: disguises.slice(-1) })).rejects.toThrow("set DATABASE_URL");
  });
});

test.each([
  ["postgres://u:p%2Fw@db:5432/one?sslmode=disable", "postgres://u:p%2Fw@db:5432/two?sslmode=disable"],
  ["postgresql://u@/one?host=/run/postgresql", "postgresql://u@/two?host=/run/postgresql"],
  ["postgres://one@db", "postgres://one@db/two"],
])("%s keeps all but its database's name", (url, other) => {
  expect(databaseName(url)).toBe("one");
  expect(withDatabaseName(url, "two")).toBe(other);
});
