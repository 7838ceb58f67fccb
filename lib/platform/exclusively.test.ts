import { expect } from "vitest";
import { type Routine, runIfDue } from "@/lib/registry/routines/routine";
import { never, test } from "@/testing/fixtures";
import { createPool } from "./database";
import { exclusively } from "./exclusively";

test("more locks than the pool has connections can be held at once, and each keeps others out", async ({
  portal,
  databaseUrl,
}) => {
  const other = { ...portal, pool: createPool(databaseUrl, portal.log) };
  const nothing = async () => undefined;
  let [inside, open] = [0, () => {}];
  const gate = new Promise<void>((resolve) => (open = resolve));
  const holders = Array.from({ length: 50 }, (_, index) =>
    exclusively(portal, `lock ${index}`, "skip", async () => {
      await portal.db.zone.count();
      inside += 1;
      await gate;
    }),
  );
  await expect.poll(() => inside).toBe(50);

  expect(await exclusively(portal, "lock 7", "skip", nothing)).toBe(false);
  expect(await exclusively(other, "lock 7", "skip", nothing)).toBe(false);
  const waiter = exclusively(other, "lock 7", "wait", nothing);
  open();

  expect(await Promise.all([waiter, ...holders])).toEqual(Array(51).fill(true));
  await other.pool.end();
});

test("a routine is told to stop when its lock is lost, and does not count as run", async ({ portal }) => {
  const routine: Routine = {
    name: "test",
    every: "night",
    async run(_portal, signal) {
      await portal.pool.query(`SELECT pg_terminate_backend(pid) FROM pg_locks
        WHERE locktype = 'advisory' AND mode = 'ExclusiveLock'
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);
      await expect.poll(() => signal.aborted).toBe(true);
    },
  };
  await runIfDue(portal, routine, never, "skip");
  expect(await portal.db.routine.count()).toBe(0);
  expect(await exclusively(portal, "routine test", "skip", async () => undefined)).toBe(true);
});
