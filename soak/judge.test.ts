import { expect, test } from "vitest";
import { judge } from "./judge";
import { type Order, planStories } from "./plan";
import type { Records, Version } from "./records";
import type { Receipt } from "./shop";

const name = "soak-1.nz";

/** A registration, two edits and a renewal, with both sides agreeing. */
function cleanRun() {
  const orders: Order[] = [
    { kind: "registration", months: 12, hosts: ["a"] },
    { kind: "edit", hosts: ["b"] },
    { kind: "edit", hosts: ["c"] },
    { kind: "renewal", months: 12, raced: false },
  ];
  const receipts = orders.map((order, id): Receipt => ({ name, order, state: "done", operationIds: [`${id}`], ms: 1 }));
  const version = (host: string, year: number, isCurrent = false): Version => ({
    ...{ name, tenure: "first", isOurs: true, isCancelled: false, isCurrent },
    ...{ hosts: [host], expiresAt: new Date(`${year}-03-14`) },
  });
  const records: Records = {
    versions: [version("a", 2028), version("b", 2028), version("c", 2028), version("c", 2029, true)],
    billed: [{ name, months: 24, cents: 3_600 }],
    charged: [{ name, months: 24 }],
    cache: [{ ...version("c", 2029), status: "active" }],
    openOperations: [],
  };
  return { receipts, records, version };
}

const faults: [string, string[], (run: ReturnType<typeof cleanRun>) => unknown][] = [
  ["nothing wrong", [], () => undefined],
  ["an edit that a later one would hide is lost", ["lost"], ({ records }) => records.versions.splice(1, 1)],
  [
    "an old edit lands again",
    ["doubled"],
    ({ records, version }) => records.versions.splice(3, 0, version("b", 2028), version("c", 2028)),
  ],
  [
    "writes change places",
    ["lost"],
    ({ records }) => (records.versions[2] = { ...records.versions[3]!, hosts: ["b"], isCurrent: false }),
  ],
  [
    "a refused write was made",
    ["doubled", "refused"],
    ({ receipts }) => Object.assign(receipts[3]!, { state: "refused", operationIds: [] }),
  ],
  ["both of a raced pair are done", ["lost", "doubled"], ({ receipts }) => receipts[3]!.operationIds.push("twin")],
  [
    "the shop never learns",
    ["unknown"],
    ({ receipts }) => Object.assign(receipts[3]!, { state: "open", operationIds: [] }),
  ],
  [
    "a follow-up is left in review",
    ["unknown"],
    ({ records }) => records.openOperations.push({ summary: "Set", state: "review" }),
  ],
  ["the cache is behind", ["cache"], ({ records }) => (records.cache[0]!.hosts = ["b"])],
  ["the name was freed unasked", ["doubled", "cache"], ({ records }) => (records.versions[3]!.isCurrent = false)],
  [
    "a name that nobody ordered",
    ["doubled", "cache"],
    ({ records, version }) => records.versions.push({ ...version("a", 2028, true), name: "b.nz" }),
  ],
  ["the customer pays twice", ["charges"], ({ records }) => (records.charged[0]!.months = 36)],
];

test.each(faults)("%s: %j", (_what, misses, spoil) => {
  const run = cleanRun();
  spoil(run);
  const verdict = Object.entries(judge(run.receipts, run.records));
  expect(verdict.filter(([, found]) => found.length > 0).map(([heading]) => heading)).toEqual(misses);
});

test("a seed gives one plan, of exactly that many writes, with every kind in each zone", () => {
  const plan = planStories(7, 1_000, ["nz", "example"]);
  expect(planStories(7, 1_000, ["nz", "example"])).toEqual(plan);
  expect(planStories(8, 1_000, ["nz", "example"])).not.toEqual(plan);
  const kinds = plan.flatMap(({ zone, orders }) => orders.map(({ kind }) => `${zone} ${kind}`));
  expect([kinds.length, new Set(kinds).size]).toEqual([1_000, 12]);
});
