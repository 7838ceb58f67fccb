import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { withConnection, withDatabaseName } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { migrate } from "@/lib/platform/postgres/migrate";

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** A database of the test's own: a copy of the portal's migrated one, or with `migrated: false` an empty one. */
export async function createTestDatabase({ migrated = true } = {}): Promise<TestDatabase> {
  const server = process.env.REHITA_TEST_POSTGRES;
  if (!server) throw new Error("Test databases exist only under vitest.");
  const name = `test_${randomBytes(8).toString("hex")}`;
  await withConnection(server, async (client) => {
    if (migrated) {
      // A template cannot be copied while another test is connected to it.
      await client.query("SELECT pg_advisory_lock(1)");
      await ensureDatabase(withDatabaseName(server, "migrated"));
      await migrate(withDatabaseName(server, "migrated"), join(packageRoot(), "prisma/migrations"));
    }
    await client.query(`CREATE DATABASE ${name} TEMPLATE ${migrated ? "migrated" : "template0"}`);
  });
  return {
    url: withDatabaseName(server, name),
    async drop() {
      await withConnection(server, (client) => client.query(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`));
    },
  };
}
