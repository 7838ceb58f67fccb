import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { exitStatus } from "@/cli/exit-status";
import { packageRoot } from "@/lib/platform/package-root";
import { migrate } from "@/lib/platform/postgres/migrate";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { diffSchema, readSchema } from "./diff-schema";

const migrations = join(packageRoot(), "prisma/migrations");

async function findChanges(): Promise<string | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "rehita-migration-"));
  const postgres = await startPostgres({ folder: join(scratch, "postgres"), durable: false });
  try {
    await migrate(postgres.url, migrations);
    return await diffSchema(postgres.url, readSchema());
  } finally {
    await postgres.stop();
    rmSync(scratch, { recursive: true });
  }
}

/** The time now, unless that would sort before a migration that exists. */
function nextStamp(): number {
  const stamps = readdirSync(migrations).map((name) => Number(/^\d{14}/.exec(name)?.[0] ?? 0) + 1);
  return Math.max(Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14)), ...stamps);
}

const name = process.argv.slice(2).join("_").toLowerCase().replace(/\W+/g, "_");
if (!name) {
  console.error("Name the change: npm run migration add_invoices");
  process.exit(exitStatus.badInput);
}
const sql = await findChanges();
if (sql === undefined) {
  console.log("The migrations already match the schema.");
} else {
  const folder = join(migrations, `${nextStamp()}_${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, "migration.sql"), sql);
  console.log(`${sql}\nWritten to ${relative(packageRoot(), folder)}/migration.sql. Read it before you commit it.`);
}
