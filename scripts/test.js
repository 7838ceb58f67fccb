import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, normalize } from "node:path";
import { buildCommand } from "./build.js";
import { root, run, runTool, say } from "./run.js";
import { shortLivedFlags } from "./v8-flags.js";

const args = process.argv.slice(2);
const firstOption = args.findIndex((arg) => arg.startsWith("-"));
const words = (firstOption < 0 ? args : args.slice(0, firstOption)).map((word) => normalize(word));
const options = firstOption < 0 ? [] : args.slice(firstOption);

/**
 * The words that are part of the path of some test in these folders.
 * @param {string[]} folders
 */
function wordsFor(...folders) {
  const tests = folders
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => /\.(test|spec)\.ts$/.test(path));
  return words.filter((word) => tests.some((path) => path.includes(word.replace(/:\d+$/, ""))));
}

/** @param {string} message */
function refuse(message) {
  say(message);
  process.exit(2);
}

const unit = wordsFor("app", "cli", "components", "lib", "sandbox", "scripts", "server", "soak", "testing");
const browser = wordsFor("e2e");
const runUnit = words.length === 0 || unit.length > 0;
const runBrowser = words.length === 0 || browser.length > 0;

const stray = words.find((word) => !unit.includes(word) && !browser.includes(word));
if (stray) refuse(`No test file has "${stray}" in its path.`);
if (options.length > 0 && runUnit && runBrowser) {
  refuse(
    "vitest and Playwright take different options, so name the tests first: npm test -- lib/portfolio/domains -t renewal",
  );
}

/** Builds the portal and loads the sample data, for the browser tests to come. */
function prepareBrowserTests() {
  if (!process.env.REHITA_E2E_SEED) {
    const scratch = mkdtempSync(join(tmpdir(), "rehita-e2e-"));
    process.once("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
    process.env.REHITA_E2E_SEED = join(scratch, "seed");
  }
  say("Building the portal and loading the sample data, beside vitest…");
  return run(process.execPath, ["--import", "tsx", "e2e/support/make-seed.ts"], { env });
}

await buildCommand();
// testing/corpus.ts lists here each test file that wanted the corpus and found none.
const withoutCorpus = join(root, "test-results/without-corpus.txt");
mkdirSync(dirname(withoutCorpus), { recursive: true });
writeFileSync(withoutCorpus, "");
const env = {
  NODE_ENV: undefined,
  REHITA_TEST_NODE_FLAGS: shortLivedFlags.join(" "),
  REHITA_TEST_WITHOUT_CORPUS: withoutCorpus,
};
const settings = { show: true, env, nodeFlags: shortLivedFlags };
// With no words, the long tests are left to `test:long`, and the browser's other tests to `test:browser`.
const unitFilter = words.length > 0 ? unit : ["--exclude", "**/*.long.test.ts"];
const browserFilter = words.length > 0 ? browser : ["--grep", "@journey"];
const prepared = runUnit && runBrowser && !process.env.REHITA_E2E_URL ? prepareBrowserTests() : undefined;
if (runUnit) await runTool("vitest/vitest.mjs", ["run", ...unitFilter, ...options], settings);
await prepared;
if (runBrowser) await runTool("@playwright/test/cli.js", ["test", ...browserFilter, ...options], settings);

const wanting = new Set(readFileSync(withoutCorpus, "utf8").match(/.+/g));
if (wanting.size > 0) {
  say("There is no corpus of real registry traffic beside this checkout, so the checks against it were skipped in:");
  for (const file of [...wanting].sort()) say(`  ${file}`);
}
