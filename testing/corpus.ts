import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { TestInfo } from "@playwright/test";
import type { TestContext } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";

/** Not exported, since a clone has no such folder, and a test that went straight to it would fail there. */
const folder = resolve(packageRoot(), "../shared/corpus");

/** Real registry traffic and schemas, in `srs/` and `epp/`. The specifications are in `../specs/`. */
export interface Corpus {
  path(name: string): string;
  text(name: string): string;
  bytes(name: string): Buffer;
  /** The XML files at any depth under a folder, in order, as the other methods take their names. */
  documents(under: string): string[];
}

const corpus: Corpus = {
  path: (name) => join(folder, name),
  text: (name) => readFileSync(join(folder, name), "utf8"),
  bytes: (name) => readFileSync(join(folder, name)),
  documents: (under) =>
    readdirSync(join(folder, under), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".xml"))
      .sort()
      .map((name) => join(under, name)),
};

const reason = `there is no corpus at ${folder}`;

/** Skips the test, and says why, where there is no corpus. */
export function openCorpus(test: Pick<TestContext, "skip" | "task"> | TestInfo): Corpus {
  const found = findCorpus(test);
  if (found) return found;
  if ("task" in test) test.skip(`Skipped: ${reason}.`);
  else test.skip(true, `Skipped: ${reason}.`);
  throw new Error("The test was not skipped.");
}

/**
 * For a test that is worth running without the corpus, and checks more with it. Either way, a file that went without is
 * listed: `npm test` then says so, and `.ci/run` runs it again with the corpus.
 */
export function findCorpus(test: Pick<TestContext, "task"> | TestInfo): Corpus | undefined {
  if (existsSync(folder)) return corpus;
  const { REHITA_TEST_NO_SKIPS: strictness, REHITA_TEST_WITHOUT_CORPUS: list } = process.env;
  if (strictness && strictness !== "except-corpus") throw new Error(`This test must run, but ${reason}.`);
  if (list) appendFileSync(list, `${relative(packageRoot(), "task" in test ? test.task.file.filepath : test.file)}\n`);
  return undefined;
}
