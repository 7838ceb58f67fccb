import { rmSync } from "node:fs";
import { join } from "node:path";
import { findServer } from "@/lib/platform/postgres/cluster";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { createTemplates } from "./database";
import { scratchFolder } from "./scratch";

/** One PostgreSQL for the whole run, in a folder of its own. */
export default async function setup() {
  const scratch = scratchFolder("rehita-test-");
  const folder = join(scratch, "postgres");
  const postgres = await startPostgres({ folder, durable: false });
  process.env.REHITA_TEST_POSTGRES = postgres.url;
  process.env.REHITA_TEST_SCRATCH = scratch;
  // An interrupted run skips the teardown.
  process.once("exit", () => {
    const server = findServer(folder);
    if (server) process.kill(server.pid, "SIGQUIT");
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  await createTemplates(postgres.url);
  return () => postgres.stop();
}
