import * as fs from "node:fs";
import { dirname } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type pg from "pg";
import type { Actor } from "@/lib/platform/audit";
import { storedKeyId, takeMasterKey } from "@/lib/platform/hold-master-key";
import { withConnection } from "@/lib/platform/postgres/connect";
import { Problem } from "@/lib/platform/problem";
import { searchText } from "@/lib/platform/search-text";
import { loadSecrets, type Secrets } from "@/lib/platform/secrets";
import { takeDatabase } from "./attend-database";
import { resealAll, type Resealing } from "./reseal";

/** PostgreSQL takes a moment to notice that a process which has just stopped is gone. */
const HANDOVER_TRIES = 20;
const HANDOVER_MS = 50;

interface RotationOptions {
  databaseUrl: string;
  keyFile: string;
  /** Where the new key goes, for a key file that cannot be written. */
  to?: string;
}

interface Rotation {
  keyId: string;
  newKeyFile: string;
  oldKeyFile: string;
  /** Missing when an earlier run had got as far as changing the database. */
  counts?: Resealing;
}

/**
 * The new key is on disk before the database changes, the database changes in one transaction, and the files are
 * swapped last. So whenever it is cut off, one of the two files opens everything, and running it again finishes.
 */
export function rotateMasterKey({ databaseUrl, keyFile, to }: RotationOptions, actor: Actor): Promise<Rotation> {
  const old = loadSecrets(keyFile);
  const newKeyFile = to ?? fs.realpathSync(keyFile);
  const oldKeyFile = to ? keyFile : `${newKeyFile}.${old.keyId}`;
  const pending = `${newKeyFile}.next`;

  return withConnection(databaseUrl, async (client) => {
    await keepOthersOut(client);
    const stored = await storedKeyId(client).catch(() => undefined);
    if (!stored) throw new Problem("There is no portal in this database. Check DATABASE_URL.");
    const opensDatabase = (file: string): boolean => fs.existsSync(file) && loadSecrets(file).keyId === stored;
    let counts: Resealing | undefined;
    if (stored === old.keyId) {
      if (to && fs.existsSync(to)) throw new Problem(`${to} exists. Name a new file.`);
      writeKey(pending, old.successor(), keyFile);
      counts = await changeDatabase(client, old, loadSecrets(pending), actor);
    } else if (to && opensDatabase(to)) {
      return { keyId: stored, newKeyFile, oldKeyFile };
    } else if (!opensDatabase(pending)) {
      throw new Problem(
        `${keyFile} is not this portal's master key. Restore the right one, or set REHITA_MASTER_KEY_FILE.`,
      );
    }
    if (!to) writeKey(oldKeyFile, fs.readFileSync(keyFile, "utf8"), keyFile);
    fs.renameSync(pending, newKeyFile);
    syncFolder(newKeyFile);
    return { keyId: loadSecrets(newKeyFile).keyId, newKeyFile, oldKeyFile, counts };
  });
}

async function keepOthersOut(client: pg.Client): Promise<void> {
  await takeDatabase(client);
  for (let tries = 1; !(await takeMasterKey(client)); tries++) {
    if (tries === HANDOVER_TRIES) throw new Problem("Rehita is using this database. Stop every process of it first.");
    await pause(HANDOVER_MS);
  }
}

async function changeDatabase(client: pg.Client, old: Secrets, next: Secrets, actor: Actor): Promise<Resealing> {
  await client.query("BEGIN");
  // Their cookies were encrypted under the old key.
  await client.query('DELETE FROM "Session"');
  await client.query('DELETE FROM "RegistrantSession"');
  const counts = await resealAll(client, old, next);
  await client.query('UPDATE "Installation" SET "masterKeyId" = $1', [next.keyId]);
  const [event, summary] = ["key.rotate", `Rotated the master key, from ${old.keyId} to ${next.keyId}`];
  await client.query(
    `INSERT INTO "AuditEntry" (at, "actorName", event, subject, summary, "searchText")
     SELECT now() + "calendarOffsetDays" * interval '24 hours', $1, $2, 'key', $3, $4 FROM "Installation"`,
    [actor.name, event, summary, searchText(summary, event, actor.name)],
  );
  await client.query("COMMIT");
  return counts;
}

/** With the owner and mode of `like`, since root may rotate the key of a service that runs as somebody else. */
function writeKey(file: string, text: string, like: string): void {
  try {
    const { uid, gid, mode } = fs.statSync(like);
    fs.rmSync(file, { force: true });
    fs.writeFileSync(file, text, { mode: mode & 0o640, flag: "wx", flush: true });
    if (process.getuid?.() === 0) fs.chownSync(file, uid, gid);
    syncFolder(file);
  } catch (cause) {
    throw new Problem(`A key cannot be written to ${file}. Name a file in another folder with --to.`, { cause });
  }
}

function syncFolder(file: string): void {
  if (process.platform === "win32") return;
  const folder = fs.openSync(dirname(file), "r");
  try {
    fs.fsyncSync(folder);
  } finally {
    fs.closeSync(folder);
  }
}
