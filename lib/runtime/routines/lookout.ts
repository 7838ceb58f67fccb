import { EventEmitter, once } from "node:events";
import type pg from "pg";

/** Asks in one query what many loops would each ask for themselves, so that an idle worker costs little. */
export class Lookout {
  readonly #pool: pg.Pool;
  /** For each query, whether it found a row at the last look. */
  readonly #found = new Map<string, boolean>();
  readonly #looks = new EventEmitter().setMaxListeners(0);

  constructor(pool: pg.Pool) {
    this.#pool = pool;
  }

  /** Returns once a look has found a row for the query, or after `looks` that have not, or on the signal. */
  async waitFor(query: string, looks: number, signal: AbortSignal): Promise<void> {
    if (!this.#found.has(query)) this.#found.set(query, false);
    for (let left = looks; left > 0 && !this.#found.get(query) && !signal.aborted; left--) {
      await once(this.#looks, "look", { signal }).catch(() => undefined);
    }
  }

  async look(): Promise<void> {
    const queries = [...this.#found.keys()];
    let found: boolean[] | undefined;
    try {
      found = await this.#ask(queries);
    } finally {
      // If it cannot tell, each loop goes to see for itself.
      queries.forEach((query, index) => this.#found.set(query, found?.[index] ?? true));
      this.#looks.emit("look");
    }
  }

  async #ask(queries: string[]): Promise<boolean[] | undefined> {
    // Statistics taken during a large job would have a whole table read for rows that are no longer there.
    const results: unknown = await this.#pool.query(`
      SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
      SELECT ARRAY[${queries.map((query) => `EXISTS (${query})`).join(", ")}]::boolean[] AS found`);
    return (results as pg.QueryResult<{ found: boolean[] }>[]).at(-1)?.rows[0]?.found;
  }
}
