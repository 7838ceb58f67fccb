import { z } from "zod";
import { changesOf } from "@/lib/platform/change";
import { type DifferenceKind, type Job, type SyncDifference, type SyncRun } from "@/lib/platform/database";
import { type Page, type PageQuery, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import { type Difference, nameOfSubject } from "./record-step";
import { syncRunId } from "./start-sync";

export const differenceLabels: Record<DifferenceKind, string> = {
  added: "New to Rehita",
  changed: "Changed",
  transferredOut: "Transferred away",
  released: "Released",
  deleted: "Deleted",
  unreadable: "Could not be read",
};

export type Sync = SyncRun & { job: Job };

const include = { job: true } as const;

export interface SyncStanding {
  connectionId: string;
  name: string;
  /** Its registry cannot list our portfolio, so new names come from a file. */
  needsList: boolean;
  running: Sync | null;
  /** The last mending sync to finish. Null until the first sync has. */
  lastMended: Sync | null;
}

export async function listSyncStandings({ db }: Platform): Promise<SyncStanding[]> {
  const connections = await db.connection.findMany({ select: { id: true, name: true }, orderBy: { id: "asc" } });
  const zones = await servedZones(db);
  return Promise.all(
    connections.map(async ({ id: connectionId, name }) => ({
      connectionId,
      name,
      needsList: !connectionCan(zones, connectionId, "listPortfolio"),
      running: await db.syncRun.findFirst({ where: { connectionId, job: { state: "running" } }, include }),
      lastMended: await db.syncRun.findFirst({
        where: { connectionId, job: { state: "done" }, reportOnly: false },
        include,
        orderBy: { id: "desc" },
      }),
    })),
  );
}

/** Newest first. */
export function listSyncRuns({ db }: Platform, query: PageQuery): Promise<Page<Sync>> {
  return readPage<Sync>(query, {
    sort: { field: "id", type: "number", descending: true },
    size: 20,
    count: () => db.syncRun.count(),
    fetch: (seek) => db.syncRun.findMany({ ...seek, include }),
  });
}

export async function getSyncRun({ db }: Platform, given: unknown): Promise<Sync | null> {
  const id = syncRunId.safeParse(given).data;
  return id === undefined ? null : db.syncRun.findUnique({ where: { id }, include });
}

export const differenceListQuery = pageQuery.extend({
  kind: z
    .enum(Object.keys(differenceLabels) as DifferenceKind[])
    .optional()
    .catch(undefined),
});

export interface DifferenceRow extends Difference {
  id: number;
  /** A handle's id, or a domain's name with its macrons. */
  name: string;
}

export async function listDifferences(
  { db }: Platform,
  runId: number,
  query: z.output<typeof differenceListQuery>,
  size?: number,
): Promise<Page<DifferenceRow>> {
  const where = { runId, kind: query.kind };
  const page = await readPage<SyncDifference>(query, {
    sort: { field: "id", type: "number" },
    size,
    count: () => db.syncDifference.count({ where }),
    fetch: (seek) => db.syncDifference.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
  const rows = page.rows.map(({ id, subject, kind, changes }) => ({
    id,
    subject,
    kind,
    name: nameOfSubject(subject),
    changes: changesOf({ changes }),
  }));
  return { ...page, rows };
}

export async function countDifferences({ db }: Platform, runId: number): Promise<Map<DifferenceKind, number>> {
  const groups = await db.syncDifference.groupBy({
    by: ["kind"],
    where: { runId },
    _count: true,
    orderBy: { kind: "asc" },
  });
  return new Map(groups.map(({ kind, _count }) => [kind, _count]));
}
