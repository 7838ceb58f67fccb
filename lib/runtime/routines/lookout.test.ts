import { setMaxListeners } from "node:events";
import { expect } from "vitest";
import { OPEN_OPERATIONS } from "@/lib/registry/operations/claim";
import { moveCalendar } from "@/lib/runtime/sandbox/calendar";
import { never, staff, test } from "@/testing/fixtures";
import { Lookout } from "./lookout";
import { routines } from "./routines";

const CALENDAR_MOVING = `SELECT FROM "Installation" WHERE "calendarTargetDays" > "calendarOffsetDays"`;

/** Gives the queries whose wait one look has ended. */
async function woken(lookout: Lookout, queries: string[]) {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const ended: string[] = [];
  const waits = queries.map(async (query) => {
    await lookout.waitFor(query, Infinity, stop.signal);
    if (!stop.signal.aborted) ended.push(query);
  });
  await lookout.look();
  await new Promise(setImmediate);
  stop.abort();
  await Promise.all(waits);
  return ended;
}

test("only the loops that have work are woken", async ({ portal, desk, sandbox }) => {
  const queries = [OPEN_OPERATIONS, CALENDAR_MOVING, ...routines.flatMap(({ waitsFor }) => waitsFor ?? [])];
  const lookout = new Lookout(portal.pool);
  expect(await woken(lookout, queries)).toEqual([]);

  await sandbox.control("PUT", "/faults", { down: true });
  await moveCalendar(portal, staff, { days: 1 });
  expect(await woken(lookout, queries)).toEqual([CALENDAR_MOVING]);
  await desk.register("kea.nz");
  expect((await woken(lookout, queries)).sort()).toEqual([CALENDAR_MOVING, OPEN_OPERATIONS].sort());
  expect((await portal.pool.query("SHOW enable_seqscan")).rows).toEqual([{ enable_seqscan: "on" }]);
});

test("a wait ends after its last look, or when a look fails", async ({ portal }) => {
  const lookout = new Lookout(portal.pool);
  let ended = false;
  const brief = lookout.waitFor(OPEN_OPERATIONS, 2, never).then(() => (ended = true));
  const endless = lookout.waitFor(CALENDAR_MOVING, Infinity, never);
  await lookout.look();
  await new Promise(setImmediate);
  expect(ended).toBe(false);
  await lookout.look();
  await brief;

  await portal.pool.query('ALTER TABLE "Operation" RENAME TO "Gone"');
  await expect(lookout.look()).rejects.toThrow(/does not exist/);
  await endless;
});
