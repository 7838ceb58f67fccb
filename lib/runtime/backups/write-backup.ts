import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { connect } from "@/lib/platform/postgres/connect";
import { hasTable } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { type Section, writeBackupFile } from "./backup-file";
import type { Manifest } from "./manifest";
import { beginSnapshot, readRows } from "./snapshot";
import type { Stores } from "./stores";

type InstallationFacts = Pick<Manifest, "mode" | "masterKeyId" | "calendarOffsetDays">;

/** From a database of any release. Undefined if it holds no portal. */
export async function readInstallation(client: pg.Client): Promise<InstallationFacts | undefined> {
  if (!(await hasTable(client, "Installation"))) return undefined;
  const { rows } = await client.query<InstallationFacts>(
    'SELECT mode, "masterKeyId", "calendarOffsetDays" FROM "Installation"',
  );
  return rows[0];
}

/** Copies all stored data, as it stood at one instant, while the portal runs. It migrates nothing. */
export async function writeBackup(
  stores: Stores,
  file: string,
  { takenAt = new Date(), signal }: { takenAt?: Date; signal?: AbortSignal } = {},
): Promise<{ manifest: Manifest; bytes: number }> {
  const portal = await connect(stores.portalUrl);
  let sandbox: pg.Client | undefined;
  try {
    const contents = await beginSnapshot(portal);
    const installation = await readInstallation(portal);
    if (!installation) throw new Problem("There is no portal in this database. Check DATABASE_URL.");
    const manifest: Manifest = { takenAt: takenAt.toISOString(), ...installation, portal: contents };
    const rows: Section[] = contents.tables.map((table) => readRows(portal, table));

    if (installation.mode === "sandbox") {
      // Second, so that the registry has all that the portal has heard of.
      const client = (sandbox = await connect(stores.sandboxUrl));
      manifest.sandbox = { ...(await beginSnapshot(client)), files: readFiles(stores.sandboxFolder) };
      rows.push(...manifest.sandbox.tables.map((table) => readRows(client, table)));
    }
    return { manifest, bytes: await writeBackupFile(file, [[Buffer.from(JSON.stringify(manifest))], ...rows], signal) };
  } finally {
    await Promise.all([portal.end(), sandbox?.end()]);
  }
}

function readFiles(folder: string): { path: string; base64: string }[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => ({ path, base64: readFileSync(join(folder, path), "base64") }));
  } catch (cause) {
    throw new Problem(`The sandbox's keys cannot be read in ${folder}. Check REHITA_DATA_DIR.`, { cause });
  }
}
