import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test } from "vitest";
import { Problem } from "@/lib/platform/problem";
import { createMasterKey, loadSecrets } from "@/lib/platform/secrets";
import { openBackupFile, writeBackupFile } from "./backup-file";
import { foldEnumValues } from "./load-database";
import { openBackup } from "./open-backup";

let folder: string;
let file: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "rehita-backup-"));
  file = join(folder, "kea.backup");
});
afterEach(() => rmSync(folder, { recursive: true }));

const refusalOf = async (bytes: Buffer | string) => {
  writeFileSync(file, bytes);
  const refusal = await openBackupFile(file).catch((error) => error);
  expect(refusal).toBeInstanceOf(Problem);
  return refusal.message;
};

test("sections of any size come back as they were written", async () => {
  const chunk = fc
    .tuple(fc.nat(150_000), fc.uint8Array({ minLength: 1 }))
    .map(([size, fill]) => Buffer.alloc(size, fill));
  const roundTrip = fc.asyncProperty(
    fc.array(fc.array(chunk, { maxLength: 3 }), { maxLength: 4 }),
    async (sections) => {
      await writeBackupFile(file, sections);
      const reader = await openBackupFile(file);
      for (const chunks of sections) expect((await buffer(reader.section())).equals(Buffer.concat(chunks))).toBe(true);
      await expect(buffer(reader.section())).rejects.toThrow("is not laid out as a backup is");
      await reader.close();
    },
  );
  await fc.assert(roundTrip, { seed: 7, numRuns: 15 });
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("every cut and every changed byte is refused, with its cause", async () => {
  await writeBackupFile(file, [[Buffer.from("kākā")]]);
  const whole = readFileSync(file);
  for (let at = 1; at < whole.length; at++) {
    expect(await refusalOf(whole.subarray(0, at))).toContain("is cut short");
    const changed = whole.map((byte, index) => (index === at ? byte ^ 1 : byte));
    expect(await refusalOf(Buffer.from(changed))).toMatch(/has been altered or damaged|its end is damaged/);
  }
  expect(await refusalOf("")).toContain("is empty");
  expect(await refusalOf("name,email\n")).toContain("is not a Rehita backup");
  expect(await refusalOf(gzipSync(whole))).toContain("is not a Rehita backup");
  expect(await refusalOf("Rehita backup, format 2\nwhatever follows")).toContain("newer release, in format 2");
  const windows = Buffer.from(whole.toString("latin1").replaceAll("\n", "\r\n"), "latin1");
  expect(await refusalOf(windows)).toContain("line endings were changed");
  await expect(openBackupFile(join(folder, "moa"))).rejects.toThrow("there is no such file");
  await expect(openBackupFile(folder)).rejects.toThrow("it is a folder");
});

test("a backup that fails leaves the last one, and none replaces another kind of file", async () => {
  await writeBackupFile(file, [[Buffer.from("first")]]);
  const first = readFileSync(file);
  function* failing() {
    yield Buffer.from("second");
    throw new Error("The database went away");
  }
  await expect(writeBackupFile(file, [failing()])).rejects.toThrow("went away");
  expect([readdirSync(folder), readFileSync(file)]).toEqual([["kea.backup"], first]);

  writeFileSync(file, "a key");
  await expect(writeBackupFile(file, [])).rejects.toThrow("exists, and is not a backup");
  await expect(writeBackupFile(folder, [])).rejects.toThrow("is a folder");
  await expect(writeBackupFile(join(folder, "moa/kea"), [])).rejects.toThrow("there is no such file or folder");
});

test("a whole file is still refused if this release or this master key cannot use it", async () => {
  const key = join(folder, "master.key");
  createMasterKey(key);
  const empty = { migrations: [], tables: [], sequences: [] };
  const usual = { takenAt: "2027-03-10T00:00:00.000Z", mode: "live", calendarOffsetDays: 0, portal: empty };
  async function open(changes: object, keyFile = key) {
    const manifest = { ...usual, masterKeyId: loadSecrets(key).keyId, ...changes };
    await writeBackupFile(file, [[Buffer.from(JSON.stringify(manifest))]]);
    await (await openBackup(file, keyFile)).close();
  }
  await open({});
  await expect(open({ masterKeyId: "00000000" })).rejects.toThrow(/not this backup's master key.*needs 00000000/);
  await expect(open({}, join(folder, "lost.key"))).rejects.toThrow("master key cannot be read");
  const newer = { ...empty, migrations: [{ name: "2099_moa", checksum: "" }] };
  await expect(open({ portal: newer })).rejects.toThrow(`${file} is from a newer release`);
  await expect(open({ sandbox: { ...newer, files: [] } })).rejects.toThrow("Upgrade Rehita");
  for (const path of ["../master.key", "/kea", "a/../../b"]) {
    await expect(open({ sandbox: { ...empty, files: [{ path, base64: "" }] } })).rejects.toThrow("what it holds");
  }

  const body = "Rehita backup, format 1\nnot gzip";
  writeFileSync(file, `${body}\nEnd of backup, SHA-256 ${createHash("sha256").update(body).digest("hex")}\n`);
  await expect(openBackup(file, key)).rejects.toThrow("is not laid out as a backup is");
});

test("values that later migrations add to an enum are there from its start", () => {
  const sql = [
    `CREATE TYPE "Bird" AS ENUM ('kea'); CREATE TYPE "Fish" AS ENUM ('eel');`,
    `ALTER TYPE "Bird" ADD VALUE 'tui';`,
  ];
  expect(foldEnumValues(sql.map((each) => ({ name: "", checksum: "", sql: each }))).map((each) => each.sql)).toEqual([
    `CREATE TYPE "Bird" AS ENUM ('kea', 'tui'); CREATE TYPE "Fish" AS ENUM ('eel');`,
    "",
  ]);
});
