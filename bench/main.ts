import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { exitStatus } from "@/cli/exit-status";
import { Interrupted, Lifetime } from "@/cli/lifetime";
import { createLog } from "@/lib/platform/log";
import { benchJavaScript } from "./javascript";
import { benchExport, benchImport, benchReconciliation } from "./large-inputs";
import { benchPages } from "./pages";
import { benchRenewals } from "./renewals";
import { describeMachine, describeResults, type Result } from "./results";
import { Rig } from "./rig";
import { benchNameCheck, benchWhois } from "./round-trips";
import { benchSync } from "./sync";

const parts = {
  whois: benchWhois,
  check: benchNameCheck,
  renew: benchRenewals,
  sync: benchSync,
  pages: benchPages,
  reconcile: benchReconciliation,
  import: benchImport,
  export: benchExport,
  javascript: benchJavaScript,
};
type PartName = keyof typeof parts;

function parseScale(typed: string): number {
  if (Number(typed) >= 0.01 && Number(typed) <= 1) return Number(typed);
  throw new InvalidArgumentError("It must be from 0.01 to 1.");
}

const { only, scale } = new Command("npm run bench --")
  .description("measure Rehita's speed, each figure against another from the same run")
  .addOption(new Option("--only <part...>", "run only these").choices(Object.keys(parts)).default(Object.keys(parts)))
  .option("--scale <share>", "shrink every size, for a quick trial whose verdicts mean little", parseScale, 1)
  .exitOverride(({ exitCode }) => process.exit(exitCode && exitStatus.badInput))
  .parse()
  .opts<{ only: PartName[]; scale: number }>();

/** Undefined if it failed. Each part has servers of its own, so none meets what another left behind. */
async function runPart(name: PartName): Promise<Result[] | undefined> {
  const folder = mkdtempSync(join(tmpdir(), "rehita-bench-"));
  const lifetime = new Lifetime(createLog("bench", "warn"));
  const measuring = Rig.start(lifetime, folder, scale).then(parts[name]);
  const results = await Promise.race([measuring, lifetime.ended()]).catch((error: unknown) => {
    console.error(error instanceof Interrupted ? error.message : error);
    return undefined;
  });
  await lifetime.close();
  if (results || lifetime.interrupted) rmSync(folder, { recursive: true, maxRetries: 5 });
  else console.error(`The logs and databases are kept in ${folder}`);
  if (lifetime.interrupted) process.exit(exitStatus.noAnswer);
  return results;
}

const results: Result[] = [];
const failed: PartName[] = [];
for (const name of only) {
  console.error(`Measuring ${name}…`);
  const found = await runPart(name);
  if (!found) failed.push(name);
  results.push(...(found ?? []));
  for (const { work, measured, figure } of found ?? []) console.error(`  ${work}: ${figure} ${measured}`.trimEnd());
}
console.log(`\n${describeResults(results)}\n\n${describeMachine()}`);
if (failed.length > 0) console.log(`Not measured: ${failed.join(", ")}`);
const verdict = results.every(({ holds }) => holds) ? exitStatus.done : exitStatus.refused;
process.stdout.write("", () => process.exit(failed.length > 0 ? exitStatus.noAnswer : verdict));
