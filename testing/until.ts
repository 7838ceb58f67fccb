import { setTimeout as pause } from "node:timers/promises";

export async function until(condition: () => unknown, what: string, patienceMs = 60_000): Promise<void> {
  const deadline = Date.now() + patienceMs;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await pause(25);
  }
}
