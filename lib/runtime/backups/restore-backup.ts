import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import pg from "pg";
import { connect } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { hasTable, readMigrations } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { takeDatabase } from "@/lib/runtime/installation/attend-database";
import { portalMigrations, sandboxMigrations } from "@/lib/runtime/installation/open-database";
import { type Doubted, doubtOpenWork } from "./doubt-open-work";
import { loadDatabase, type Loaded } from "./load-database";
import type { Manifest } from "./manifest";
import type { Backup } from "./open-backup";
import { COPY_SETTINGS, listTables } from "./snapshot";
import type { Stores } from "./stores";
import { readInstallation } from "./write-backup";

export interface RestoreOptions {
  /** Whether a portal that is there already may be overwritten. */
  replace: boolean;
  /** False if the portal did nothing after the backup, so that there is nothing to hold back. */
  hold?: boolean;
  /** Runs once nothing stands in the way of overwriting one. */
  beforeReplacing?(): Promise<void>;
  /** Real time. */
  now?: Date;
  signal?: AbortSignal;
}

/** Each database is replaced in one transaction, and none is committed until all are loaded. */
export async function restoreBackup(
  backup: Backup,
  stores: Stores,
  options: RestoreOptions,
): Promise<Loaded & Doubted> {
  const { manifest } = backup;
  const clients: pg.Client[] = [];
  const endAll = (): Promise<unknown> => Promise.all(clients.splice(0).map((client) => client.end()));
  const abandon = (): void => void endAll();
  async function enter(url: string): Promise<pg.Client> {
    await ensureDatabase(url);
    const client = await connect(url);
    clients.push(client);
    options.signal?.throwIfAborted();
    // Another session that holds a table would otherwise leave this waiting with no word.
    await client.query(`${COPY_SETTINGS}; SET lock_timeout = '30s'`);
    return client;
  }
  const stagedFolder = `${stores.sandboxFolder}.restoring`;

  options.signal?.addEventListener("abort", abandon);
  try {
    const portal = await enter(stores.portalUrl);
    await takeDatabase(portal);
    const sandbox = manifest.sandbox && { ...manifest.sandbox, client: await enter(stores.sandboxUrl) };
    await requireRoom(portal, sandbox?.client, manifest, options);

    await portal.query("BEGIN");
    const loaded = await loadDatabase(portal, manifest.portal, backup, readMigrations(portalMigrations()));
    const doubted = await doubtOpenWork(portal, manifest, options.now ?? new Date(), options.hold ?? true);
    if (sandbox) {
      await sandbox.client.query("BEGIN");
      await loadDatabase(sandbox.client, sandbox, backup, readMigrations(sandboxMigrations()));
      writeFiles(stagedFolder, sandbox.files);
    }

    options.signal?.removeEventListener("abort", abandon);
    options.signal?.throwIfAborted();
    if (sandbox) {
      await sandbox.client.query("COMMIT");
      rmSync(stores.sandboxFolder, { recursive: true, force: true });
      renameSync(stagedFolder, stores.sandboxFolder);
    }
    await portal.query("COMMIT");
    return { ...loaded, ...doubted };
  } catch (cause) {
    options.signal?.throwIfAborted();
    if (!(cause instanceof pg.DatabaseError)) throw cause;
    throw new Problem(`The restore failed and was undone: ${cause.message}.`, { cause });
  } finally {
    options.signal?.removeEventListener("abort", abandon);
    rmSync(stagedFolder, { recursive: true, force: true });
    await endAll();
  }
}

async function requireRoom(
  portal: pg.Client,
  sandbox: pg.Client | undefined,
  { mode }: Manifest,
  { replace, beforeReplacing }: RestoreOptions,
): Promise<void> {
  const hasTables = async (client: pg.Client): Promise<boolean> => (await listTables(client)).length > 0;
  const foreign = (await listTables(portal)).some(({ name }) => name !== "_prisma_migrations");
  if (foreign && !(await hasTable(portal, "Installation"))) {
    throw new Problem("This database holds another program's tables. Set DATABASE_URL to one of Rehita's own.");
  }
  const present = await readInstallation(portal);
  if (present && present.mode !== mode) {
    throw new Problem(`This is a ${present.mode} portal for good, and the backup is of a ${mode} one.`);
  }
  if (!replace && (present || (sandbox && (await hasTables(sandbox))))) {
    throw new Problem("There is data here already. Add --replace to overwrite it, or restore somewhere new.");
  }
  if (present) await beforeReplacing?.();
}

function writeFiles(folder: string, files: { path: string; base64: string }[]): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const { path, base64 } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true, mode: 0o700 });
    writeFileSync(join(folder, path), Buffer.from(base64, "base64"), { mode: 0o600, flush: true });
  }
}
