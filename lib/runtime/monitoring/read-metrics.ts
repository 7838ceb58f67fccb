import { MAIL } from "@/lib/office/mail/queue-mail";
import { OperationState, type RegistryTiming } from "@/lib/platform/database";
import { groupBy, sumOf } from "@/lib/platform/lists";
import type { Platform } from "@/lib/platform/platform";
import { LATENCY_BOUNDS_MS } from "@/lib/registry/measure";
import { openStates } from "@/lib/registry/operations/journal";
import type { Metric, Sample } from "./exposition";

interface Named {
  id: string;
  labels: Record<string, string>;
}

const gauge = (name: string, help: string, samples: Sample[]): Metric => ({ name, type: "gauge", help, samples });
const countOf = (rows: RegistryTiming[]): number => sumOf(rows, ({ count }) => Number(count));

function age(since: Date | null | undefined, now: Date, labels?: Sample["labels"]): Sample[] {
  return since ? [{ labels, value: Math.max(now.getTime() - since.getTime(), 0) / 1_000 }] : [];
}

/** Of the whole portal, so every web process gives the same. */
export async function readMetrics(platform: Platform): Promise<Metric[]> {
  const now = await platform.clock.now();
  const connections = await platform.db.connection.findMany({ include: { zones: true }, orderBy: { id: "asc" } });
  // Two connections can have one name, but never one zone.
  const named = connections.map(({ id, name, zones }) => {
    const served = zones.map((zone) => zone.name).sort();
    return { id, labels: { connection: name, zones: served.join(",") || id } };
  });
  return [...(await registryMetrics(platform, named, now)), ...(await workMetrics(platform, now))];
}

async function registryMetrics({ db, clock }: Platform, connections: Named[], now: Date): Promise<Metric[]> {
  const timings = await db.registryTiming.findMany({ orderBy: { call: "asc" } });
  const errors = await db.registryError.findMany({ orderBy: { faultId: "asc" } });
  const checks = await db.connectionCheck.findMany();
  const polls = await db.registryTiming.groupBy({
    by: ["connectionId"],
    where: { call: "readQueue" },
    _max: { answeredAt: true },
  });
  const syncs = await db.$queryRaw<{ connectionId: string; endedAt: Date }[]>`
    SELECT s."connectionId", max(j."endedAt") AS "endedAt" FROM "SyncRun" s JOIN "Job" j ON j.id = s."jobId"
    WHERE j.state = 'done' AND NOT s."reportOnly" GROUP BY 1`;
  const each = <Row extends { connectionId: string }>(
    rows: Row[],
    samples: (row: Row, labels: Named["labels"]) => Sample[],
  ): Sample[] =>
    connections.flatMap(({ id, labels }) =>
      rows.flatMap((row) => (row.connectionId === id ? samples(row, labels) : [])),
    );

  return [
    {
      name: "rehita_registry_call_seconds",
      type: "histogram",
      help: "How long calls to a registry took, with any wait for its rate limit.",
      samples: connections.flatMap(({ id, labels }) =>
        histograms(
          timings.filter(({ connectionId }) => connectionId === id),
          labels,
        ),
      ),
    },
    {
      name: "rehita_registry_errors_total",
      type: "counter",
      help: "Calls to a registry that failed, by fault.",
      samples: each(errors, ({ faultId, count }, labels) => [
        { labels: { ...labels, fault: faultId }, value: Number(count) },
      ]),
    },
    gauge(
      "rehita_registry_up",
      "Whether a registry answered its last check.",
      each(checks, ({ downSince }, labels) => [{ labels, value: downSince ? 0 : 1 }]),
    ),
    gauge(
      "rehita_last_poll_age_seconds",
      "Time since a registry's message queue was last read.",
      each(polls, ({ _max }, labels) => age(_max.answeredAt, clock.real(), labels)),
    ),
    gauge(
      "rehita_last_sync_age_seconds",
      "Time since a sync with a registry last finished.",
      each(syncs, ({ endedAt }, labels) => age(endedAt, now, labels)),
    ),
  ];
}

function histograms(timings: RegistryTiming[], ofConnection: Named["labels"]): Sample[] {
  return [...groupBy(timings, ({ call }) => call)].flatMap(([call, rows]) => {
    const labels = { ...ofConnection, call };
    const count = countOf(rows);
    return [
      ...LATENCY_BOUNDS_MS.map((bound) => ({
        suffix: "_bucket",
        labels: { ...labels, le: String(bound / 1_000) },
        value: countOf(rows.filter(({ withinMs }) => withinMs > 0 && withinMs <= bound)),
      })),
      { suffix: "_bucket", labels: { ...labels, le: "+Inf" }, value: count },
      { suffix: "_sum", labels, value: sumOf(rows, ({ seconds }) => seconds) },
      { suffix: "_count", labels, value: count },
    ];
  });
}

async function workMetrics({ db }: Platform, now: Date): Promise<Metric[]> {
  const counted = await db.operation.groupBy({ by: ["state"], _count: true });
  const inState = (state: OperationState): number => counted.find((row) => row.state === state)?._count ?? 0;
  const oldest = await db.operation.aggregate({ where: { state: { in: openStates } }, _min: { createdAt: true } });
  const running = await db.bulkJob.findMany({
    where: { startedAt: { not: null }, header: { state: "running", stoppedByName: null } },
    select: { id: true },
  });
  const depths = {
    writes: inState("queued") + inState("sent") + inState("unknown") + inState("pending"),
    bulk_rows: await db.bulkRow.count({ where: { jobId: { in: running.map(({ id }) => id) }, state: "ready" } }),
    messages: await db.message.count({ where: { kind: "pending" } }),
    mail: await db.outboxCall.count({ where: { kind: MAIL, state: "queued" } }),
  };
  const routines = await db.routine.findMany({ orderBy: { name: "asc" } });
  return [
    gauge(
      "rehita_operations",
      "Writes in the journal, by state.",
      Object.values(OperationState).map((state) => ({ labels: { state }, value: inState(state) })),
    ),
    gauge(
      "rehita_oldest_open_operation_age_seconds",
      "The age of the oldest write that is not settled, or 0.",
      age(oldest._min.createdAt ?? now, now),
    ),
    gauge(
      "rehita_queue_depth",
      "Work that waits for a worker.",
      Object.entries(depths).map(([queue, value]) => ({ labels: { queue }, value })),
    ),
    gauge(
      "rehita_routine_failing",
      "Whether a background routine's last run failed.",
      routines.map(({ name, failure }) => ({ labels: { routine: name }, value: failure ? 1 : 0 })),
    ),
  ];
}
