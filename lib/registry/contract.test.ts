import { describe, expect } from "vitest";
import { coreTest } from "@/testing/core-fixtures";
import { findCorpus } from "@/testing/corpus";
import { schemaFaults } from "@/testing/epp-schemas";
import { srsTest, twoZoneTest } from "@/testing/fixtures";
import { registryContract } from "@/testing/registry-contract";
import { has } from "@/testing/tools";

/** It also holds each command that the test sends to the real XSDs. */
const validatingTest = twoZoneTest.extend<{ validation: undefined }>({
  validation: [
    async ({ logged, task, annotate }, use) => {
      const corpus = findCorpus({ task });
      const validates = corpus && (has("xmllint") || process.env.REHITA_TEST_NO_SKIPS);
      if (!validates) await annotate("Its commands are not held to the XSDs, which takes the corpus and xmllint.");
      await use(undefined);
      if (!validates) return;
      const commands = logged.filter((line) => line.includes('"EPP command"')).map((line) => JSON.parse(line).xml);
      expect(schemaFaults(corpus, commands)).toEqual([]);
    },
    { auto: true },
  ],
});

describe(".nz over the SRS", () => registryContract(srsTest, "nz"));
describe(".nz over EPP", () => registryContract(validatingTest, "nz"));
describe(".example over EPP", () => registryContract(validatingTest, "example"));
describe(".test over CORE", () => registryContract(coreTest, "test"));
