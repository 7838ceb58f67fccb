import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";

test("rehita import customers lists the columns that it read, and mends only with --update", async ({
  portal,
  desk,
  dataDir,
  databaseUrl,
}) => {
  const { id } = await desk.customer({ reference: "C1", name: "Kea Ltd", email: "old@example.com" });
  const file = join(dataDir, "customers.csv");
  writeFileSync(file, "Reference,Name,Email,Shoe size\nC1,Kea Ltd,new@example.com,9\n");
  async function rehita(...flags: string[]) {
    const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl };
    const run = new Run(["import", "customers", file, ...flags], { env });
    const status = await run.exited;
    const { email } = await portal.db.customer.findUniqueOrThrow({ where: { id } });
    return { status, stdout: run.stdout, stderr: run.stderr, email };
  }
  const columns = /Read.*Email[^]*Passed over.*Shoe size/i;

  const plain = await rehita();
  expect(plain).toMatchObject({ status: 1, email: "old@example.com", stderr: expect.stringMatching(columns) });
  expect(plain.stderr).toContain("use --update");

  const dry = await rehita("--update", "--dry-run", "--json");
  expect(dry).toMatchObject({ status: 0, email: "old@example.com" });
  const { notes, rows } = JSON.parse(dry.stdout);
  expect(notes.join("\n")).toMatch(columns);
  expect(rows[0].changes).toContainEqual({ field: "Email", before: "old@example.com", after: "new@example.com" });

  const updated = await rehita("--update");
  expect(updated).toMatchObject({ status: 0, email: "new@example.com" });
  expect(updated.stdout).toMatch(/old@example\.com.*new@example\.com/);
}, 300_000);
