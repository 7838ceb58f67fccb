import { storable } from "@/lib/bulk/imports/storable";
import type { Actor } from "@/lib/platform/audit";
import { type BulkJob, type Prisma, toJson, type Transaction } from "@/lib/platform/database";
import { resumeJob, startJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { BulkAction } from "./bulk-action";
import { bulkKind } from "./bulk-kind";

const MAX_BULK_ROWS = 1_000_000;
const ROWS_PER_INSERT = 2_000;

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
  const codesGivenAt = action.type === "transfer" ? createdAt : null;
  const job = await db.$transaction((tx) =>
    addBulkJob(tx, actor, { action: toJson(action), source, createdAt, codesGivenAt }),
  );
  try {
    const total = await loadRows(portal, job.id, rows, action.type === "transfer");
    await resumeJob(db, job.id, actor, { total });
  } catch (error) {
    await db.job.delete({ where: { id: job.id } });
    throw error;
  }
  return job;
}

/** It waits for its rows, and has no total until they are in. */
export async function addBulkJob(
  tx: Transaction,
  actor: Actor,
  data: Omit<Prisma.BulkJobCreateManyInput, "id"> & { createdAt: Date },
): Promise<BulkJob> {
  const { id } = await startJob(tx, bulkKind, {
    actor,
    title: "Bulk job",
    input: {},
    now: data.createdAt,
    state: "waiting",
  });
  return tx.bulkJob.create({ data: { id, ...data } });
}

async function loadRows(portal: Portal, jobId: string, rows: NewBulkJob["rows"], keepCodes: boolean): Promise<number> {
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
    const sealedCode = keepCodes && udai?.trim() ? portal.secrets.seal(storable(udai.trim())) : undefined;
    held.push({ position, line, label: storable(name.trim()), customerId, sealedCode });
    if (held.length === ROWS_PER_INSERT) await store();
  }
  if (position === 0) throw new Problem("There are no names to work on, so nothing was done.");
  await store();
  return position;
}
