import { setTimeout as pause } from "node:timers/promises";
import { peakMegabytesOf } from "@/testing/memory";
import { Run, type Settings } from "@/testing/portal-process";

export async function milliseconds(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export const seconds = async (work: () => unknown): Promise<number> => (await milliseconds(work)) / 1_000;

/** By nearest rank. */
export function percentile(samples: number[], share: number): number {
  const found = samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1];
  if (found === undefined) throw new Error("There are no samples.");
  return found;
}

/** Looks seldom, since each look takes time from what is being measured. */
export async function waitUntil(isDone: () => Promise<unknown>): Promise<void> {
  while (!(await isDone())) await pause(200);
}

export interface Cost {
  seconds: number;
  megabytes: number;
}

/** Runs a rehita command to its end. Only the last of its output is kept, to explain a failure. */
export async function costOfCommand(env: Settings, ...args: string[]): Promise<Cost> {
  const began = performance.now();
  const run = new Run(args, { env });
  let megabytes = 0;
  const watch = setInterval(() => {
    run.stdout = run.stdout.slice(-10_000);
    try {
      megabytes = peakMegabytesOf(run.child.pid ?? 0);
    } catch {
      // It has ended, and the last reading stands.
    }
  }, 50);
  const status = await run.exited.finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`rehita ${args[0]} ended with status ${status}.\n${run.stdout}${run.stderr}`);
  return { seconds: (performance.now() - began) / 1_000, megabytes };
}

/** A figure for work that was not done would be worth nothing. */
export function requireCount(what: string, found: number, wanted: number): void {
  if (found !== wanted) throw new Error(`There should be ${wanted} ${what}, and there are ${found}.`);
}
