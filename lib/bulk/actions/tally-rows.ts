import { BulkRowState, type Transaction } from "@/lib/platform/database";

export interface Tally {
  counts: Record<BulkRowState, number>;
  rows: number;
  /** The rows that the preview let through. */
  toDo: number;
  /** Rows that are ready, and come with a caution. */
  cautions: number;
  /** What the preview came to, with GST. A refund is negative. */
  previewedCents: number;
  doneCents: number;
}

interface Group {
  jobId: string;
  state: BulkRowState;
  count: number;
  messages: number;
  cents: number;
}

const leftOut: BulkRowState[] = ["unchecked", "repeated", "skipped"];

function tally(groups: Group[]): Tally {
  const sum = (field: "count" | "messages" | "cents", counted: (state: BulkRowState) => boolean): number =>
    groups.filter(({ state }) => counted(state)).reduce((total, group) => total + group[field], 0);
  const counts = Object.values(BulkRowState).map((one) => [one, sum("count", (state) => state === one)]);
  return {
    counts: Object.fromEntries(counts) as Tally["counts"],
    rows: sum("count", () => true),
    toDo: sum("count", (state) => !leftOut.includes(state)),
    cautions: sum("messages", (state) => state === "ready"),
    previewedCents: sum("cents", (state) => !leftOut.includes(state)),
    doneCents: sum("cents", (state) => state === "done"),
  };
}

/** Counts the rows of these jobs, and gives each job's tally by its id. */
export async function tallyRows(db: Transaction, jobIds: string[]): Promise<(jobId: string) => Tally> {
  // A million rows can pass an int's limit in cents, and a float8 holds every such sum exactly.
  const groups = await db.$queryRaw<Group[]>`
    SELECT "jobId", state::text, count(*)::int AS count, count(message)::int AS messages,
      coalesce(sum(cents), 0)::float8 AS cents
    FROM "BulkRow" r WHERE "jobId" = ANY(${jobIds}::uuid[]) GROUP BY "jobId", r.state`;
  return (jobId) => tally(groups.filter((group) => group.jobId === jobId));
}
