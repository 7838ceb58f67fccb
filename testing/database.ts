import { randomBytes } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { packageRoot } from "@/lib/platform/package-root";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { migrate } from "@/lib/platform/postgres/migrate";

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

const migrations = { portal: "prisma/migrations", sandbox: "sandbox/migrations" };

/** Kept between tests, since connecting costs nearly as much as copying a database. */
let admin: pg.Pool | undefined;

/** Makes the migrated databases that each test's are copies of. */
export async function createTemplates(server: string): Promise<void> {
  for (const [name, folder] of Object.entries(migrations)) {
    await ensureDatabase(withDatabaseName(server, name));
    await migrate(withDatabaseName(server, name), join(packageRoot(), folder));
  }
}

/** A database of the test's own, with the portal's tables, the sandbox's or none. */
export async function createTestDatabase(tables: keyof typeof migrations | "empty" = "portal"): Promise<TestDatabase> {
  const server = process.env.REHITA_TEST_POSTGRES;
  if (!server) throw new Error("Test databases exist only under vitest.");
  const name = `test_${randomBytes(8).toString("hex")}`;
  const template = tables === "empty" ? "template0" : tables;
  const pool = (admin ??= new pg.Pool({ connectionString: server, allowExitOnIdle: true }).on(
    "error",
    () => undefined,
  ));
  await pool.query(`CREATE DATABASE ${name} TEMPLATE ${template} STRATEGY FILE_COPY`);
  return {
    url: withDatabaseName(server, name),
    async drop() {
      await pool.query(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
