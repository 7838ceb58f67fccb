import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import type { Log } from "@/lib/platform/log";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A write cut off after this long is settled by the journal at the next start. */
const PATIENCE_MS = 15_000;

export class Interrupted extends Error {
  constructor() {
    super("Stopped before it was finished.");
  }
}

/** What a command has started, to be stopped in reverse order when it finishes, fails or is told to stop. */
export class Lifetime {
  readonly #log: Log;
  readonly #end = new AbortController();
  readonly #stops: (() => unknown)[] = [];
  // A repeat changes nothing: under npm, one Ctrl-C arrives twice.
  readonly interrupt = (): void => this.#end.abort(new Interrupted());
  readonly fail = (error: Error): void => this.#end.abort(error);

  constructor(log: Log) {
    this.#log = log;
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    process.on("uncaughtException", this.fail);
  }

  /** Aborted when the command must end. */
  get signal(): AbortSignal {
    return this.#end.signal;
  }

  get interrupted(): boolean {
    return this.#end.signal.reason instanceof Interrupted;
  }

  throwIfEnded(): void {
    this.#end.signal.throwIfAborted();
  }

  /** Rejects with the reason, once there is one. */
  async ended(): Promise<never> {
    if (!this.#end.signal.aborted) await once(this.#end.signal, "abort");
    throw this.#end.signal.reason;
  }

  async start<T>(start: () => T | Promise<T>, stop: (started: T) => unknown): Promise<T> {
    this.throwIfEnded();
    const started = await start();
    this.#stops.push(() => stop(started));
    this.throwIfEnded();
    return started;
  }

  async close(): Promise<void> {
    for (const stop of this.#stops.splice(0).reverse()) {
      const patience = new AbortController();
      try {
        await Promise.race([stop(), pause(PATIENCE_MS, undefined, patience)]);
      } catch (err) {
        this.#log.error({ err }, "Something did not stop cleanly");
      }
      patience.abort();
    }
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    process.off("uncaughtException", this.fail);
  }
}
