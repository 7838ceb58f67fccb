import { expect } from "vitest";
import { Problem } from "@/lib/platform/problem";
import { never, test } from "@/testing/fixtures";
import { type Routine, runIfDue } from "./routine";

test("a nightly routine runs once a night among many workers, and again after a failure", async ({ portal, clock }) => {
  let [runs, failing] = [0, true];
  const routine: Routine = {
    name: "test",
    every: "night",
    async run() {
      if (failing) throw new Problem("Not now.");
      runs += 1;
    },
  };
  const workers = () => Promise.all([1, 2, 3].map(() => runIfDue(portal, routine, never, "wait")));
  await expect(runIfDue(portal, routine, never, "skip")).rejects.toThrow("Not now.");
  expect(await portal.db.routine.findFirst()).toMatchObject({ failure: "Not now.", ranFor: null });

  failing = false;
  await workers();
  clock.now = new Date("2027-03-11T01:59:00+13:00");
  await workers();
  expect(runs).toBe(1);

  clock.pass(60);
  await workers();
  expect(runs).toBe(2);
});
