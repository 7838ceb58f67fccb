import { z } from "zod";
import { type BulkJob, BulkRowState, type OperationState, type Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, type PageQuery, readPage } from "@/lib/platform/keyset";
import { storedWords } from "@/lib/portfolio/domains/describe-domain";
import { openStates } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { faultOf } from "@/lib/registry/stored";
import { actionOf, type BulkAction } from "./bulk-action";
import { describeAction } from "./describe-action";
import { type BulkJobState, stateOf, type WholeBulkJob } from "./require-bulk-job";
import { type Tally, tallyRows } from "./tally-rows";

export interface BulkJobView extends Omit<WholeBulkJob, "action">, Tally {
  state: BulkJobState;
  action: BulkAction;
  title: string;
}

export interface BulkJobDetail extends BulkJobView {
  /** The jobs that have taken up its failed or stopped rows. */
  retries: Pick<BulkJob, "id" | "retriedState" | "startedAt">[];
  /** Its writes that only a person can settle. */
  inReview: number;
  /** Why it, or one of its writes, cannot go on at the moment. */
  holdUp: string | null;
}

function view(job: WholeBulkJob, tally: Tally): BulkJobView {
  const action = actionOf(job);
  return {
    ...job,
    ...tally,
    action,
    state: stateOf(job),
    title: describeAction(action, tally.toDo + tally.counts.unchecked),
  };
}

/** Newest first. */
export async function listBulkJobs({ db }: Portal, query: PageQuery): Promise<Page<BulkJobView>> {
  const listed = { header: { total: { not: null } } };
  const page = await readPage<WholeBulkJob>(query, {
    sort: { field: "createdAt", type: "date", descending: true },
    size: 20,
    count: () => db.bulkJob.count({ where: listed }),
    fetch: (seek) => db.bulkJob.findMany({ ...seek, where: { AND: [listed, seek.where] }, include: { header: true } }),
  });
  const tallyOf = await tallyRows(
    db,
    page.rows.map(({ id }) => id),
  );
  return { ...page, rows: page.rows.map((job) => view(job, tallyOf(job.id))) };
}

export async function getBulkJob({ db }: Portal, id: string): Promise<BulkJobDetail | undefined> {
  if (!z.guid().safeParse(id).success) return undefined;
  const job = await db.bulkJob.findUnique({
    where: { id },
    include: { header: true, retries: { select: { id: true, retriedState: true, startedAt: true } } },
  });
  if (!job) return undefined;
  const open = await db.$queryRaw<{ state: OperationState; fault: unknown }[]>`
    SELECT o.state::text, o.fault FROM "BulkRow" r JOIN "Operation" o ON o.id = r."operationId"
    WHERE r."jobId" = ${id}::uuid AND r.state = 'underWay' AND o.state = ANY(${openStates}::"OperationState"[])
      AND o.fault IS NOT NULL`;
  const held = open.find(({ state }) => state !== "review");
  return {
    ...view(job, (await tallyRows(db, [id]))(id)),
    retries: job.retries,
    inReview: open.filter(({ state }) => state === "review").length,
    holdUp: job.header.failure ?? (held && faultOf(held))?.message ?? null,
  };
}

export const bulkRowQuery = z.object({
  ...pageQuery.shape,
  show: z
    .enum([...Object.values(BulkRowState), "cautions"])
    .optional()
    .catch(undefined),
});

export type BulkRowQuery = z.output<typeof bulkRowQuery>;

export function rowsShown(show: BulkRowQuery["show"]): Prisma.BulkRowWhereInput {
  return show === "cautions" ? { state: "ready", message: { not: null } } : { state: show };
}

const select = {
  position: true,
  line: true,
  label: true,
  name: true,
  state: true,
  cents: true,
  expiresAt: true,
  newExpiresAt: true,
  message: true,
  operationId: true,
  customerId: true,
} satisfies Prisma.BulkRowSelect;

export interface BulkRowView extends Prisma.BulkRowGetPayload<{ select: typeof select }> {
  customerName: string | undefined;
  /** The name servers that the preview found, a line each, where the job replaces them. */
  presentNameServers: string | undefined;
  /** How its write stands, while the row is under way. */
  operationState: OperationState | undefined;
}

const storedSeen = z.object({ seen: storedWords.optional() }).nullable();

const ROWS_PER_PAGE = 50;

/** A page of a job's rows, in the order given, and without their UDAIs. A cursor is a row's position. */
export async function listBulkRows({ db }: Portal, job: BulkJobView, query: BulkRowQuery): Promise<Page<BulkRowView>> {
  const { show } = query;
  const [after, before] = [query.after, query.before].map((text) =>
    /^\d{1,7}$/.test(text ?? "") ? Number(text) : undefined,
  );
  const found = await db.bulkRow.findMany({
    where: { jobId: job.id, ...rowsShown(show), position: { gt: after, lt: before } },
    select: { ...select, found: true },
    orderBy: { position: before ? "desc" : "asc" },
    take: ROWS_PER_PAGE + 1,
  });
  const more = found.length > ROWS_PER_PAGE;
  const rows = found.slice(0, ROWS_PER_PAGE).sort((a, b) => a.position - b.position);

  const [customers, operations] = await Promise.all([
    db.customer.findMany({
      where: { id: { in: rows.flatMap(({ customerId }) => customerId ?? []) } },
      select: { id: true, name: true },
    }),
    db.operation.findMany({
      where: { id: { in: rows.flatMap((row) => (row.state === "underWay" && row.operationId) || []) } },
      select: { id: true, state: true },
    }),
  ]);
  return {
    rows: rows.map(({ found: checked, ...row }) => ({
      ...row,
      presentNameServers: storedSeen.parse(checked)?.seen?.nameServers,
      customerName: customers.find(({ id }) => id === row.customerId)?.name,
      operationState: operations.find(({ id }) => id === row.operationId)?.state,
    })),
    total: show === undefined ? job.rows : show === "cautions" ? job.cautions : job.counts[show],
    next: before || more ? rows.at(-1)?.position.toString() : undefined,
    previous: (before ? more : after) ? rows[0]?.position.toString() : undefined,
  };
}
