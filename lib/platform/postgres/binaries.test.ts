import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { readPostgresBin } from "@/lib/platform/config";
import { portalMigrations, sandboxMigrations } from "@/lib/runtime/installation/open-database";
import { query } from "@/testing/backups";
import { needs } from "@/testing/tools";
import { findBuilds, findBundled, isBundled } from "./binaries";
import { findServer, haltServer } from "./cluster";
import { withDatabaseName } from "./connect";
import { disguises, dropRoot } from "./drop-root";
import { ensureDatabase } from "./ensure-database";
import { migrate } from "./migrate";
import { startPostgres } from "./start-postgres";

let scratch: string;

beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "rehita-builds-"));
});

afterEach(async () => {
  vi.unstubAllEnvs();
  const server = findServer(join(scratch, "postgres"));
  if (server) await haltServer(server);
  rmSync(scratch, { recursive: true });
});

/** A folder that looks like a build, and can only say its version. */
function standIn(name: string, version: string, files = ["bin/initdb", "lib/pg_trgm.so"]): string {
  for (const file of ["bin/postgres", ...files]) {
    mkdirSync(dirname(join(scratch, name, file)), { recursive: true });
    writeFileSync(join(scratch, name, file), `#!/bin/sh\necho "postgres (PostgreSQL) ${version}"`, { mode: 0o755 });
  }
  return join(scratch, name, "bin");
}

test("a named build is used or refused with the cause; otherwise a fit one on PATH comes before the bundled one", () => {
  const fit = standIn("fit", "18.2 (Debian 18.2-1)");
  const unfit = {
    [join(scratch, "absent")]: "has no program called postgres",
    [standIn("broken", "")]: "has a postgres that does not run",
    [standIn("old", "17.6")]: "has PostgreSQL 17.6. Rehita needs 18",
    [standIn("beta", "18beta1")]: "has PostgreSQL 18beta1",
    [standIn("half", "18.2", [])]: "has no initdb",
    [standIn("bare", "18.2", ["bin/initdb"])]: "has a PostgreSQL with no pg_trgm",
  };
  const found = (named?: string) => [...findBuilds(named, scratch)].map(({ postgres }) => dirname(postgres));
  expect(found(fit)).toEqual([fit]);
  for (const [folder, cause] of Object.entries(unfit)) {
    expect(() => found(folder)).toThrow(`REHITA_POSTGRES_BIN names ${folder}, which ${cause}`);
  }

  vi.stubEnv("PATH", [...Object.keys(unfit), fit].join(":"));
  const bundled = dirname(findBundled(scratch).postgres);
  expect(found().filter((folder) => !folder.startsWith("/usr/lib/postgresql/"))).toEqual([fit, bundled]);
  expect([fit, bundled].map(isBundled)).toEqual([false, true]);
});

test.runIf(process.getuid?.() === 0)("under root, a build that no other user can run is passed over", () => {
  const builds = ["hidden", "open"].flatMap((name) => [...findBuilds(standIn(name, "18.2"), scratch)]);
  chmodSync(scratch, 0o755);
  chmodSync(join(scratch, "hidden"), 0o700);
  expect(dropRoot(scratch, builds, disguises.slice(-1)).binaries).toBe(builds[1]);
});

test("a cluster stays sound as it passes between the bundled build and an installed one", async (context) => {
  needs(context, "PostgreSQL 18");
  const [installed] = findBuilds(readPostgresBin(), scratch);
  const [ours, theirs] = [findBundled(scratch), installed!].map(({ postgres }) => dirname(postgres));

  for (const turns of [
    [ours, theirs, ours],
    [theirs, ours],
  ]) {
    const folder = join(scratch, "postgres");
    for (const [turn, bin] of turns.entries()) {
      const { url, stop } = await startPostgres({ folder, durable: false, bin });
      expect(await query(url, "SELECT setting FROM pg_config WHERE name = 'BINDIR'")).toEqual([{ setting: bin }]);
      const [portal, sandbox] = [withDatabaseName(url, "portal"), withDatabaseName(url, "sandbox")];
      for (const [database, migrations] of [
        [portal, portalMigrations()],
        [sandbox, sandboxMigrations()],
      ] as const) {
        await ensureDatabase(database);
        await migrate(database, migrations);
        expect(await query(database, OWED_TO_LIBRARIES)).toEqual([]);
      }

      await query(
        portal,
        `CREATE EXTENSION IF NOT EXISTS amcheck;
         CREATE TABLE IF NOT EXISTS birds (name text PRIMARY KEY, song text);
         CREATE INDEX IF NOT EXISTS trigrams ON birds USING GIN (name gin_trgm_ops);
         INSERT INTO birds SELECT bird || ' ${turn} ' || n, repeat('Tūī ', 2000)
           FROM unnest('{kākā,Kākā,kaka,Ōkārito,_kea,鳥}'::text[]) bird, generate_series(1, 200) n;
         SELECT bt_index_parent_check('birds_pkey', true), gin_clean_pending_list('trigrams'),
           gin_index_check('trigrams')`,
      );
      const byIndex = `${portal}?options=-c%20enable_seqscan%3Doff`;
      const search = "SELECT count(*)::int, sum(length(song))::int FROM birds WHERE name LIKE '%Ōkārito%'";
      expect(JSON.stringify(await query(byIndex, `EXPLAIN ${search}`))).toContain("trigrams");
      expect(await query(byIndex, search)).toEqual([{ count: 200 * (turn + 1), sum: 1_600_000 * (turn + 1) }]);
      await stop();
    }
    rmSync(folder, { recursive: true });
  }
});

/** Whatever would sort, or be compressed, by a library that differs between builds. */
const OWED_TO_LIBRARIES = `
  SELECT datname::text FROM pg_database WHERE (datlocprovider, datcollate, datctype) <> ('c', 'C', 'C')
  UNION ALL SELECT collname FROM pg_depend JOIN pg_collation c ON c.oid = refobjid
    WHERE refclassid = 'pg_collation'::regclass AND collname NOT IN ('C', 'default')
  UNION ALL SELECT attname FROM pg_attribute WHERE attcompression = 'l'
  UNION ALL SELECT setting FROM pg_settings
    WHERE name IN ('default_toast_compression', 'wal_compression') AND setting NOT IN ('pglz', 'off')
  UNION ALL SELECT extname FROM pg_extension WHERE extname NOT IN ('plpgsql', 'pg_trgm', 'amcheck')`;
