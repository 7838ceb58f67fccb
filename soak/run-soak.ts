import type { Lifetime } from "@/cli/lifetime";
import { until } from "@/testing/until";
import { findDifferences, findExceptions, importEppStatement, monthsSince } from "./audits";
import { judge } from "./judge";
import { Outages } from "./outages";
import { planStories, type ZoneName } from "./plan";
import { readOpenOperations, readRecords } from "./records";
import { describeFindings, describeRun, type Findings } from "./report";
import { type Rig, startRig } from "./rig";
import { Shop } from "./shop";
import { spoilRecords } from "./spoil";

export interface SoakOptions {
  writes: number;
  seed: number;
  concurrency: number;
  zones: ZoneName[];
  /** After the verdict, spoil the records and judge again. */
  spoil: boolean;
}

const SETTLING_MS = 5 * 60_000;

const say = (words: string): void => console.error(words);

/** A short run is struck more often, so that it too meets every fault. */
const faultRate = (writes: number): number => Math.min(25, Math.max(8, Math.round(writes / 25)));

/** Prints the result, and says whether the last verdict was clean. */
export async function runSoak(lifetime: Lifetime, folder: string, options: SoakOptions): Promise<boolean> {
  const { writes, seed, concurrency, zones } = options;
  const began = new Date();
  say("Starting the registry, PostgreSQL, two web processes and two workers…");
  const rig = await startRig(lifetime, folder, seed, zones);
  const wires = Object.values(rig.registry.wires);
  const stories = planStories(seed, writes, zones);
  const shop = new Shop(rig);
  await shop.prepare(stories);

  const outages = new Outages(rig, seed, writes);
  const tradingSince = Date.now();
  for (const wire of wires) wire.oneIn = faultRate(writes);
  await shop.trade(stories, concurrency, (write) => {
    if (write % Math.ceil(writes / 20) === 0)
      say(`Write ${write} of ${writes}, after ${Math.round((Date.now() - tradingSince) / 1_000)} s`);
    return outages.before(write);
  });
  const tradingMs = Date.now() - tradingSince;

  say("Ending the faults, and letting the workers finish…");
  await outages.over();
  await Promise.all(wires.map((wire) => wire.calm()));
  const isSettled = async (): Promise<boolean> =>
    (await readOpenOperations(rig)).every(({ state }) => state === "review");
  // Whatever is still open then is for the judge to report.
  await until(isSettled, "the journal", SETTLING_MS).catch(() => undefined);
  console.log(`\n${writes} writes, seed ${seed}, ${concurrency} at a time\n`);
  console.log(`${describeRun(rig, stories, shop, outages, tradingMs)}\n`);

  if (zones.includes("example")) await importEppStatement(rig);
  const isClean = await giveVerdict(rig, shop, began);
  if (!options.spoil || !isClean) return isClean;
  console.log("\nWith the records spoilt:\n");
  await spoilRecords(rig);
  return giveVerdict(rig, shop, began);
}

async function giveVerdict(rig: Rig, { receipts }: Shop, began: Date): Promise<boolean> {
  const records = await readRecords(rig);
  const parts = [...rig.webs, ...rig.workers, rig.registry.part];
  const [sync, reconciliation] = await Promise.all([
    findDifferences(rig),
    findExceptions(rig, monthsSince(began), records),
  ]);
  const findings: Findings = {
    ...judge(receipts, records),
    ...{ sync, reconciliation },
    deaths: parts.flatMap(({ deaths }) => deaths),
  };
  console.log(describeFindings(findings));
  return Object.values(findings).every((misses) => misses.length === 0);
}
