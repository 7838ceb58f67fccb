import { existsSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { statusPath } from "@/lib/channels/transfer-page/request-status";
import { packageRoot } from "@/lib/platform/package-root";
import { closePlatform, openPlatform } from "@/lib/platform/platform";
import { withConnection } from "@/lib/platform/postgres/connect";
import { lastingPurposes, loadSecrets, passingPurposes } from "@/lib/platform/secrets";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { install } from "@/testing/access";
import { dumpDatabase } from "@/testing/dump";
import { Desk, staff, test } from "@/testing/fixtures";
import { prepareInstallation } from "./prepare-installation";
import { textColumns } from "./reseal";
import { rotateMasterKey } from "./rotate-master-key";

async function stopped() {
  const { platform, options } = await install("live");
  const { databaseUrl, config } = options;
  const sql = async (text: string, values?: unknown[]) =>
    (await withConnection(databaseUrl, (client) => client.query(text, values))).rows;
  await platform.db.accessPolicy.create({ data: { sealedProvider: platform.secrets.seal("kea") } });
  await closePlatform(platform);
  const keyFile = config.masterKeyFile;
  return {
    ...options,
    keyFile,
    old: platform.secrets,
    sql,
    rotate: (to?: string) => rotateMasterKey({ databaseUrl, keyFile, to }, staff),
    openWith: async (file: string) =>
      loadSecrets(file).open((await sql('SELECT * FROM "AccessPolicy"'))[0].sealedProvider),
  };
}

test("a portal goes on under the new key, and one with the old key gets no connection", async ({
  portal,
  desk,
  clock,
  databaseUrl,
}) => {
  const options = { config: portal.config, databaseUrl, log: portal.log, realTime: () => clock.now };
  const keyFile = portal.config.masterKeyFile;
  const first = await desk.register("kea.nz", { key: "sent-twice" });
  await expect(rotateMasterKey({ databaseUrl, keyFile }, staff)).rejects.toThrow("Stop every process");

  // As if idle: the portal is alive, and holds no connection.
  await portal.db.$disconnect();
  const clients = await Promise.all(Array.from({ length: portal.pool.totalCount }, () => portal.pool.connect()));
  for (const client of clients) client.release(true);
  const { oldKeyFile } = await rotateMasterKey({ databaseUrl, keyFile }, staff);
  await rotateMasterKey({ databaseUrl, keyFile }, staff);
  await expect(desk.register("tui.nz")).rejects.toThrow("master key has been changed");
  expect(loadSecrets(oldKeyFile).keyId).toBe(portal.secrets.keyId);
  expect(statSync(keyFile).mode & 0o777).toBe(0o600);

  const restarted = openPortal(options);
  onTestFinished(() => closePortal(restarted));
  expect(await dumpDatabase(restarted.pool)).not.toContain(portal.secrets.mark);
  expect(await dumpDatabase(restarted.pool, restarted.secrets)).toContain("PRIVATE KEY-----");
  const again = new Desk(restarted, clock);
  expect((await again.register("kea.nz", { key: "sent-twice" })).id).toBe(first.id);
  expect((await again.renew("kea.nz")).state).toBe("done");
  expect(statusPath(restarted, first.id)).toBe(statusPath(portal, first.id));
  expect(restarted.secrets.derive("sign-in cookies")).not.toEqual(portal.secrets.derive("sign-in cookies"));
});

test("every sealed column of the real schema is covered, and so is one added under any name", async () => {
  const { databaseUrl, keyFile, old, sql, rotate } = await stopped();
  const named = await sql(`SELECT quote_ident(table_name) AS table, quote_ident(column_name) AS column
    FROM information_schema.columns WHERE table_schema = current_schema() AND column_name ~* 'sealed|encrypted'`);
  const covered = (await withConnection(databaseUrl, textColumns)).map(({ table, column }) => ({ table, column }));
  expect(named.length).toBeGreaterThan(15);
  expect(covered).toEqual(expect.arrayContaining(named));

  await sql('CREATE TABLE "Added later" (note varchar(200), details jsonb, list text[], large text)');
  const [large, forged] = ["x".repeat(1_400_000), `${old.mark}AAAA`];
  await sql(`INSERT INTO "Added later" SELECT $1, $2, $3, CASE n WHEN 1 THEN $4 END FROM generate_series(1, 120) n`, [
    `Before ${old.seal("tūī")} after`,
    { inner: [old.seal(old.seal("kākā"))] },
    [old.seal("ruru"), forged],
    old.seal(large),
  ]);
  await sql('CREATE TRIGGER kept BEFORE UPDATE ON "Added later" FOR EACH ROW EXECUTE FUNCTION refuse_change()');
  expect((await rotate()).counts).toEqual({ resealed: 120 * 4 + 2, unreadable: 120 });
  await expect(sql(`UPDATE "Added later" SET note = ''`)).rejects.toThrow("Added later is append-only");
  const next = loadSecrets(keyFile);
  const rows = await sql('SELECT * FROM "Added later"');
  expect(rows).toHaveLength(120);
  for (const { note, details, list } of rows) {
    const opened = [next.open(note.split(" ")[1]), next.open(next.open(details.inner[0])), next.open(list[0]), list[1]];
    expect(opened).toEqual(["tūī", "kākā", "ruru", forged]);
  }
  expect(next.open(rows.find((row) => row.large).large) === large).toBe(true);
});

test("cut off before or after the database changes, it loses nothing and finishes when run again", async () => {
  const { config, databaseUrl, log, keyFile, old, sql, rotate, openWith } = await stopped();
  const start = () => prepareInstallation(config, databaseUrl, { newFolder: "refuse" });
  await sql(`CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NEW; END';
    CREATE TRIGGER die AFTER UPDATE ON "Installation" EXECUTE FUNCTION die()`);
  await expect(rotate()).rejects.toThrow("terminating connection");
  expect([await start(), await openWith(keyFile), loadSecrets(keyFile).keyId]).toEqual(["live", "kea", old.keyId]);
  await sql("DROP FUNCTION die CASCADE");

  // The files as they stand between the commit and the swap.
  const { oldKeyFile, keyId } = await rotate();
  renameSync(keyFile, `${keyFile}.next`);
  renameSync(oldKeyFile, keyFile);
  await expect(start()).rejects.toThrow("rehita key rotate");
  expect(await rotate()).toEqual({ keyId, newKeyFile: expect.any(String), oldKeyFile });
  expect([await start(), await openWith(keyFile), loadSecrets(oldKeyFile).keyId]).toEqual(["live", "kea", old.keyId]);

  const to = join(config.dataDir, "elsewhere.key");
  await expect(rotate(oldKeyFile)).rejects.toThrow("exists");
  const moved = await rotate(to);
  expect((await rotate(to)).keyId).toBe(moved.keyId);
  expect([await openWith(to), loadSecrets(keyFile).keyId, existsSync(`${to}.next`)]).toEqual(["kea", keyId, false]);
  await expect(rotate()).rejects.toThrow("not this portal's master key");

  // A copy that has lost the carried keys would take every repeated request for a new one.
  writeFileSync(keyFile, readFileSync(to, "utf8").split(".")[0]!);
  const cut = openPlatform({ config, databaseUrl, log });
  await expect(cut.db.user.count()).rejects.toThrow("master key has been changed");
  await closePlatform(cut);
});

test("each key derived from the master key is listed as lasting or passing", () => {
  const sources = ["app", "cli", "lib", "server"].flatMap((folder) =>
    readdirSync(join(packageRoot(), folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /(?<!\.test)\.tsx?$/.test(name))
      .map((name) => readFileSync(join(packageRoot(), folder, name), "utf8")),
  );
  const used = sources.flatMap((text) => [...text.matchAll(/\.derive\((?!purpose)"?([^")]*)/g)].map((call) => call[1]));
  expect([...new Set(used)].sort()).toEqual([...lastingPurposes, ...passingPurposes].sort());
});
