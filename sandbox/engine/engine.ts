import type { Pool, PoolClient } from "pg";
import { DAY_MS } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import type { Secrets } from "@/lib/platform/secrets";
import { nextJob } from "./jobs/next-job";
import { applyParameters } from "./parameters/store";
import { loadStoredZones } from "./policies/store";
import { loadRegistrars } from "./registrars/store";
import { query, type Transaction } from "./transaction";
import type { Zone } from "./zones";

interface EngineOptions {
  pool: Pool;
  secrets: Secrets;
  zones: readonly Zone[];
  realTime: () => Date;
}

export interface Calendar {
  offsetDays: number;
  now: Date;
}

/** Owns every transaction. They run one at a time, so no command needs a lock of its own. */
export class Engine {
  readonly #options: EngineOptions;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  /** Runs the jobs that have fallen due, and then the work. So nobody can see a job that is late. */
  run<Result>(work: (tx: Transaction, calendar: Calendar) => Promise<Result>): Promise<Result> {
    return this.#inTurn(async (client) => {
      const calendar = this.#calendarAt(await storedOffset(client));
      await this.#runJobsUntil(client, calendar.now);
      return this.#transact(client, calendar.now, (tx) => work(tx, calendar));
    });
  }

  moveCalendar(offsetDays: number): Promise<Calendar> {
    return this.#inTurn(async (client) => {
      const current = await storedOffset(client);
      if (offsetDays < current && (await query({ client }, "SELECT FROM domains LIMIT 1")).length > 0) {
        throw new Problem(`The calendar is at ${current} days, and cannot go back once a domain has been registered.`);
      }
      // Stored first: if the jobs are cut short, the next request finishes them.
      await client.query("UPDATE calendar SET offset_days = $1", [offsetDays]);
      const calendar = this.#calendarAt(offsetDays);
      await this.#runJobsUntil(client, calendar.now);
      return calendar;
    });
  }

  async idle(): Promise<void> {
    await this.#queue;
  }

  /** In whole seconds, as the wire has them, so that a date read from a reply matches in a filter. */
  #calendarAt(offsetDays: number): Calendar {
    const seconds = Math.floor(this.#options.realTime().getTime() / 1000);
    return { offsetDays, now: new Date(seconds * 1000 + offsetDays * DAY_MS) };
  }

  async #runJobsUntil(client: PoolClient, now: Date): Promise<void> {
    for (let job = await nextJob(client, now); job; job = await nextJob(client, now)) {
      await this.#transact(client, job.at, job.run);
    }
  }

  async #transact<Result>(client: PoolClient, now: Date, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const { secrets } = this.#options;
    await client.query("BEGIN");
    try {
      const builtIn = await applyParameters({ client, now }, this.#options.zones);
      const zones = [...builtIn, ...(await loadStoredZones({ client }))];
      const registrars = await loadRegistrars({ client });
      const result = await work({ client, now, zones, allZones: zones, secrets, registrars });
      await client.query("COMMIT");
      return result;
    } catch (error) {
      await client.query("ROLLBACK");
      throw error;
    }
  }

  #inTurn<Result>(work: (client: PoolClient) => Promise<Result>): Promise<Result> {
    const turn = this.#queue.then(async () => {
      const client = await this.#options.pool.connect();
      try {
        return await work(client);
      } finally {
        client.release();
      }
    });
    this.#queue = turn.catch(() => undefined);
    return turn;
  }
}

async function storedOffset(client: PoolClient): Promise<number> {
  const [row] = await query<{ days: number }>({ client }, "SELECT offset_days AS days FROM calendar");
  return row?.days ?? 0;
}
