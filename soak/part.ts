import { appendFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Run, type Settings } from "@/testing/portal-process";

const READY = "Press Ctrl-C to stop.";
const START_TRIES = 20;

/** A long-running rehita command, under a supervisor that starts it again as systemd would. */
export class Part {
  /** Each time that it ended, once running, without being told to. */
  readonly deaths: string[] = [];
  #run: Run | undefined;
  #isUp = false;
  #isStopped = false;
  #starting: Promise<void> = Promise.resolve();

  constructor(
    private readonly command: string,
    readonly env: Settings,
    private readonly logFile: string,
  ) {}

  get isUp(): boolean {
    return this.#isUp;
  }

  start(): Promise<void> {
    return (this.#starting = this.#launch());
  }

  /** kill -9, of the process group that we started. It waits first for a start that is under way. */
  async kill(): Promise<void> {
    await this.#starting;
    await this.#end();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#end();
  }

  async #end(): Promise<void> {
    const run = this.#run;
    this.#isUp = false;
    if (run?.running && run.child.pid) process.kill(-run.child.pid, "SIGKILL");
    await run?.exited;
  }

  async #launch(): Promise<void> {
    for (let tries = 1; !this.#isStopped; tries += 1) {
      const run = (this.#run = new Run([this.command], { env: this.env }));
      run.child.stderr?.on("data", (text: string) => appendFileSync(this.logFile, text));
      try {
        await run.waitFor(READY);
      } catch (error) {
        // It gives up if PostgreSQL is away while it starts.
        if (tries === START_TRIES) throw error;
        await pause(1_000);
        continue;
      }
      this.#isUp = true;
      void run.exited.then((status) => {
        if (!this.#isUp || this.#run !== run) return;
        this.#isUp = false;
        this.deaths.push(`rehita ${this.command} ended with status ${status}. See ${this.logFile}.`);
        return this.start();
      });
      return;
    }
  }
}
