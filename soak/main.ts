import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { exitStatus } from "@/cli/exit-status";
import { Interrupted, Lifetime } from "@/cli/lifetime";
import { createLog } from "@/lib/platform/log";
import { runSoak, type SoakOptions } from "./run-soak";

const wholeNumber =
  (least: number, most: number) =>
  (typed: string): number => {
    if (/^\d+$/.test(typed) && Number(typed) >= least && Number(typed) <= most) return Number(typed);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

const options = new Command("npm run soak --")
  .description("drive writes through faults, and judge them by the registry's own records")
  .option("--writes <count>", "how many orders the shop places", wholeNumber(20, 1_000_000), 10_000)
  .option("--seed <number>", "chooses the orders and the faults", wholeNumber(0, 2 ** 32), 1)
  .option("--concurrency <count>", "how many orders are open at once", wholeNumber(1, 1_000), 48)
  .addOption(
    new Option("--zones <zone...>", "nz is served over the SRS, and example over EPP")
      .choices(["nz", "example"])
      .default(["nz", "example"]),
  )
  .option("--spoil", "after a clean verdict, spoil the records and judge again, which must fail", false)
  .exitOverride(({ exitCode }) => process.exit(exitCode && exitStatus.badInput))
  .parse()
  .opts<SoakOptions>();

const folder = mkdtempSync(join(tmpdir(), "rehita-soak-"));
const lifetime = new Lifetime(createLog("soak", "warn"));
const status = await Promise.race([runSoak(lifetime, folder, options), lifetime.ended()]).then(
  (isClean) => (isClean ? exitStatus.done : exitStatus.refused),
  (error: unknown) => {
    console.error(error instanceof Interrupted ? error.message : error);
    return exitStatus.noAnswer;
  },
);
await lifetime.close();
if (status === exitStatus.done || lifetime.interrupted) rmSync(folder, { recursive: true, maxRetries: 5 });
else console.error(`\nThe logs and both databases are kept in ${folder}`);
process.stdout.write("", () => process.exit(status));
