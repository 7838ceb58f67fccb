import { setTimeout as wait } from "node:timers/promises";
import { inOneLine, WIPE_LINE } from "@/lib/platform/terminal-log";

const STEPS_IN_A_LOG = 4;
const REDRAW_MS = 250;

let isShowing = false;

/** Takes away the line of `whileShowing`, before something else is printed. */
export function wipeProgress(): void {
  if (isShowing) process.stderr.write(WIPE_LINE);
  isShowing = false;
}

/** Keeps a line of progress on a terminal until the work ends. A pipe gets none, so scripts see only results. */
export async function whileShowing<T>(progress: string | (() => Promise<string>), work: () => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const ended = new AbortController();
  const { signal } = ended;
  async function draw(): Promise<void> {
    while (!signal.aborted) {
      // If the database has gone, it is for the work to say so.
      const line = typeof progress === "string" ? progress : await progress().catch(() => "");
      if (signal.aborted) return;
      // A line that wrapped could not be wiped.
      process.stderr.write(WIPE_LINE + inOneLine(line).slice(0, (process.stderr.columns || 80) - 1));
      isShowing = true;
      await wait(REDRAW_MS, undefined, { signal }).catch(() => undefined);
    }
  }
  void draw();
  try {
    return await work();
  } finally {
    ended.abort();
    wipeProgress();
  }
}

export function say(message: string): void {
  wipeProgress();
  process.stdout.write(`${message}\n`);
}

/** Counts in place on a terminal, and in a few lines in a log. */
export function createCounter(label: string): (done: number, total: number) => void {
  let lastStep = -1;
  return (done, total) => {
    const line = `${label}… ${done} of ${total}`;
    const step = Math.floor((done / total) * STEPS_IN_A_LOG);
    if (process.stdout.isTTY) process.stdout.write(`\r${line}${done < total ? "" : "\n"}`);
    else if (step > lastStep) say(line);
    lastStep = step;
  };
}
