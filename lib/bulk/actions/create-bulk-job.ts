import type { Actor } from "@/lib/platform/audit";
import { type BulkJob, toJson } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { BulkAction } from "./bulk-action";

const MAX_BULK_ROWS = 1_000_000;
const ROWS_PER_INSERT = 2_000;
/** Longer than any name or code, with room for a pasted address around it. */
const MAX_CELL = 500;

export interface GivenRow {
  /** In any spelling. One that is no name is skipped in the preview, with the reason. */
  name: string;
  udai?: string;
  customerId?: string;
  /** Its line in the file or pasted list. */
  line?: number;
}

export interface NewBulkJob {
  action: BulkAction;
  rows: Iterable<GivenRow> | AsyncIterable<GivenRow>;
  /** Where the names came from, such as a file's name. */
  source?: string;
}

/** Makes a job in preview, which changes nothing until it is started. The worker checks its rows. */
export async function createBulkJob(portal: Portal, actor: Actor, input: NewBulkJob): Promise<BulkJob> {
  const { db, clock } = portal;
  const { action, rows, source = "A list" } = input;
  const createdAt = await clock.now();
  const { id } = await db.bulkJob.create({
    data: {
      action: toJson(action),
      source,
      state: "loading",
      createdByName: actor.name,
      createdAt,
      codesGivenAt: action.type === "transfer" ? createdAt : null,
    },
  });
  try {
    await loadRows(portal, id, rows, action.type === "transfer");
  } catch (error) {
    await db.bulkJob.delete({ where: { id } });
    throw error;
  }
  return db.bulkJob.update({ where: { id }, data: { state: "checking" } });
}

/** PostgreSQL's text can hold neither a NUL nor half a character. */
function storable(text: string): string {
  return text
    .trim()
    .slice(0, MAX_CELL)
    .replace(/[\0\p{Cs}]/gu, "\ufffd");
}

async function loadRows(portal: Portal, jobId: string, rows: NewBulkJob["rows"], keepCodes: boolean): Promise<void> {
  let held: object[] = [];
  let position = 0;
  const store = async (): Promise<void> => {
    await portal.db.$executeRaw`
      INSERT INTO "BulkRow" ("jobId", position, line, label, "customerId", "sealedCode")
      SELECT ${jobId}::uuid, position, line, label, "customerId", "sealedCode"
      FROM jsonb_populate_recordset(NULL::"BulkRow", ${JSON.stringify(held)}::jsonb)`;
    held = [];
  };

  for await (const { name, udai, customerId, line } of rows) {
    if (++position > MAX_BULK_ROWS) throw new Problem("One job takes at most 1,000,000 names. Split the list.");
    const sealedCode = keepCodes && udai?.trim() ? portal.secrets.seal(storable(udai)) : undefined;
    held.push({ position, line, label: storable(name), customerId, sealedCode });
    if (held.length === ROWS_PER_INSERT) await store();
  }
  if (position === 0) throw new Problem("There are no names to work on, so nothing was done.");
  await store();
}
