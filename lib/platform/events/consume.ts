import { backOffMs } from "@/lib/platform/back-off";
import { Prisma, type Transaction } from "@/lib/platform/database";
import { groupBy, tryEach } from "@/lib/platform/lists";
import { failureOf } from "@/lib/platform/explain";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { Event, EventType } from "./event";

const BATCH = 100;
const FIRST_WAIT_MS = 5_000;
const LONGEST_WAIT_MS = 3_600_000;

/** A migration names each in the SQL function `event_consumers()`, and it is given what happens from then on. */
export interface Subscriber<Data> {
  name: string;
  of: EventType<Data>[];
}

export interface Consumer<Data, Host extends Platform = Platform> extends Subscriber<Data> {
  /**
   * Reads what it needs for some events of one lane, and may be repeated. What it gives back runs in the transaction
   * that takes them, so it acts once on each. That is given fewer if another process has taken some meanwhile.
   */
  prepare(
    host: Host,
    events: Event<Data>[],
    lane: string,
  ): Promise<(tx: Transaction, taken: Event<Data>[]) => Promise<void>>;
  /** Whether a failure would stop any event of the lane. It is thrown, and counts against none of them. */
  isOutage?(error: unknown): boolean;
}

type Due = Event<unknown> & { attempts: number };

function parse<Data>({ name, of }: Subscriber<Data>, event: Event<unknown>): Event<Data> {
  const type = of.find((each) => each.name === event.type);
  if (!type) throw new Error(`${name} does not take ${event.type}`);
  return { ...event, data: type.data.parse(event.data) };
}

/** For a FROM: the events `e` that it has yet to take. */
export function dueTo({ name }: Subscriber<unknown>): Prisma.Sql {
  return Prisma.sql`"EventDue" due JOIN "Event" e ON e.id = due."eventId" AND due.consumer = ${name}`;
}

/** Takes the events `e` that match, oldest first. Nobody gets them again, unless the transaction is undone. */
export async function takeEvents<Data>(
  tx: Transaction,
  subscriber: Subscriber<Data>,
  where: Prisma.Sql,
): Promise<Event<Data>[]> {
  const taken = await tx.$queryRaw<Event<unknown>[]>`
    WITH taken AS (
      DELETE FROM "EventDue" due USING "Event" e
      WHERE e.id = due."eventId" AND due.consumer = ${subscriber.name} AND ${where} RETURNING e.*)
    SELECT * FROM taken ORDER BY id`;
  return taken.map((event) => parse(subscriber, event));
}

/** Acts on all that is due, or on one lane's, or on some subjects'. An event that fails is put off, and the rest go on. */
export async function consume<Data, Host extends Platform>(
  host: Host,
  consumer: Consumer<Data, Host>,
  { signal, lane, subjectIds }: { signal?: AbortSignal; lane?: string; subjectIds?: string[] } = {},
): Promise<void> {
  const now = host.clock.real();
  for (let more = true; more && !signal?.aborted;) {
    const due = await host.db.$queryRaw<Due[]>`
      SELECT e.*, due.attempts FROM ${dueTo(consumer)} WHERE (due."retryAt" IS NULL OR due."retryAt" <= ${now})
        ${lane ? Prisma.sql`AND due.lane = ${lane}` : Prisma.empty}
        ${subjectIds ? Prisma.sql`AND e."subjectId" = ANY(${subjectIds}::uuid[])` : Prisma.empty}
      ORDER BY due.lane, due."eventId" LIMIT ${BATCH}`;
    await tryEach(
      groupBy(due, (event) => event.lane),
      (ofLane) => attempt(host, consumer, ...ofLane),
    );
    more = due.length === BATCH;
  }
}

async function attempt<Data, Host extends Platform>(
  host: Host,
  consumer: Consumer<Data, Host>,
  lane: string,
  due: Due[],
): Promise<void> {
  try {
    const act = await consumer.prepare(
      host,
      due.map((event) => parse(consumer, event)),
      lane,
    );
    await host.db.$transaction(async (tx) => {
      const ids = due.map(({ id }) => id);
      const these = Prisma.sql`due."eventId" = ANY(${ids}::bigint[]) AND e.id = ANY(${ids}::bigint[])`;
      await act(tx, await takeEvents(tx, consumer, these));
    });
  } catch (err) {
    if (consumer.isOutage?.(err)) throw err;
    const [only, ...others] = due;
    if (only && others.length === 0) await putOff(host, consumer.name, only, err);
    else for (const event of due) await attempt(host, consumer, lane, [event]);
  }
}

async function putOff({ db, clock, log }: Platform, consumer: string, due: Due, err: unknown): Promise<void> {
  log[err instanceof Problem ? "warn" : "error"]({ err, consumer, eventId: String(due.id) }, "An event was put off");
  const attempts = due.attempts + 1;
  const retryAt = new Date(clock.real().getTime() + backOffMs(attempts, FIRST_WAIT_MS, LONGEST_WAIT_MS));
  const failure = failureOf(err);
  await db.eventDue.updateMany({ where: { eventId: due.id, consumer }, data: { attempts, retryAt, failure } });
}

/** Why events are being put off, by the name of each consumer that has any. */
export async function listPutOff({ db }: Platform): Promise<{ name: string; failure: string }[]> {
  return db.$queryRaw`
    SELECT consumer AS name, min(failure) AS failure FROM "EventDue" WHERE "retryAt" IS NOT NULL GROUP BY consumer`;
}
