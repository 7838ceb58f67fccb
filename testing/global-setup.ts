import { existsSync, mkdtempSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findServer } from "@/lib/platform/postgres/cluster";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { createTemplates } from "./database";

const MEMORY_DISK = "/dev/shm";
const ROOM_BYTES = 4 * 2 ** 30;

/** Each test copies and deletes two databases and a folder of keys, which is hundreds of files. */
function quickestDisk(): string {
  if (!existsSync(MEMORY_DISK)) return tmpdir();
  const { bavail, bsize } = statfsSync(MEMORY_DISK);
  return bavail * bsize >= ROOM_BYTES ? MEMORY_DISK : tmpdir();
}

/** One PostgreSQL for the whole run, in a folder of its own. */
export default async function setup() {
  const scratch = mkdtempSync(join(quickestDisk(), "rehita-test-"));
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
