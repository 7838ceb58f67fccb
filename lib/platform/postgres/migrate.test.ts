import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { createTestDatabase, type TestDatabase } from "@/testing/database";
import { withConnection } from "./connect";
import { migrate } from "./migrate";

let database: TestDatabase;
let folder: string;

beforeEach(async () => {
  database = await createTestDatabase("empty");
  folder = mkdtempSync(join(tmpdir(), "rehita-migrations-"));
});

afterEach(async () => {
  rmSync(folder, { recursive: true });
  await database.drop();
});

function write(name: string, sql: string) {
  mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, name, "migration.sql"), sql);
}

const query = (sql: string, url = database.url) =>
  withConnection(url, async (client) => (await client.query(sql)).rows);

test("processes that start together apply each migration once, in order", async () => {
  write("2_fill", "INSERT INTO birds VALUES ('kākā');");
  write("1_create", "CREATE TABLE birds (name text);");
  const applied = await Promise.all([1, 2, 3].map(() => migrate(database.url, folder)));
  expect(applied.flat()).toEqual(["1_create", "2_fill"]);
  expect(await query("SELECT * FROM birds")).toEqual([{ name: "kākā" }]);
});

test("a migration that fails leaves nothing behind, and can be mended", async () => {
  write("1_create", "CREATE TABLE birds (name text); SELECT * FROM fish;");
  await expect(migrate(database.url, folder)).rejects.toThrow(/1_create failed and was undone: relation "fish"/);
  write("1_create", "CREATE TABLE birds (name text);");
  expect(await migrate(database.url, folder)).toEqual(["1_create"]);
});

test("an edited migration is refused, but new line endings are not an edit", async () => {
  write("1_create", "CREATE TABLE birds (name text);\n");
  await migrate(database.url, folder);
  write("1_create", "CREATE TABLE birds (name text);\r\n");
  expect(await migrate(database.url, folder)).toEqual([]);
  write("1_create", "CREATE TABLE fish (name text);\n");
  await expect(migrate(database.url, folder)).rejects.toThrow("1_create has been edited");
});

test("a database from a newer version is refused", async () => {
  write("1_create", "CREATE TABLE birds (name text);");
  await migrate(database.url, folder);
  rmSync(join(folder, "1_create"), { recursive: true });
  await expect(migrate(database.url, folder)).rejects.toThrow("Upgrade Rehita");
});

test("the portal's own migrations apply", async ({ onTestFinished }) => {
  const portal = await createTestDatabase();
  onTestFinished(portal.drop);
  expect(await query('SELECT * FROM "Installation"', portal.url)).toEqual([]);
});
