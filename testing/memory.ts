import { readFileSync } from "node:fs";

/** Far too little to hold what the tests of limits send. */
export const HEAP_CAP = "--max-old-space-size=192";

/** From the text of /proc/PID/status. Unlike getrusage, it owes nothing to the process that forked this one. */
export const peakMegabytesIn = (status: string): number => Number(/^VmHWM:\s*(\d+) kB/m.exec(status)![1]) / 1_024;

export const peakMegabytesOf = (pid: number): number => peakMegabytesIn(readFileSync(`/proc/${pid}/status`, "utf8"));

/** It never ends, so whoever refuses it cannot have waited for the whole. */
export function* endless(start = "", filler = "a"): Generator<Buffer> {
  yield Buffer.from(start);
  for (const chunk = Buffer.alloc(65_536, filler); ;) yield chunk;
}
