import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Corpus } from "./corpus";

/** xmllint's complaints about each document, under the real XSDs, from one run. Call `needs(context, "xmllint")` first. */
export function schemaVerdicts(corpus: Corpus, documents: readonly string[]): string[][] {
  if (documents.length === 0) throw new Error("There are no documents to validate.");
  const folder = mkdtempSync(join(tmpdir(), "epp-schemas-"));
  try {
    const names = documents.map((xml, index) => {
      writeFileSync(join(folder, `${index}.xml`), xml);
      return `${index}.xml`;
    });
    const flags = ["--noout", "--nonet", "--schema", corpus.path("epp/xsd/all.xsd")];
    const run = spawnSync("xmllint", [...flags, ...names], { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (run.error) throw run.error;
    const lines = run.stderr.split("\n");
    const valid = new Set(lines);
    return names.map((name) => {
      if (valid.has(`${name} validates`)) return [];
      const complaints = lines.filter((line) => line.startsWith(`${name}:`));
      return complaints.length > 0 ? complaints : [run.stderr.slice(0, 500)];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each invalid document, after its faults: `expect(schemaFaults(corpus, documents)).toEqual([])`. */
export function schemaFaults(corpus: Corpus, documents: readonly string[]): string[] {
  return schemaVerdicts(corpus, documents).flatMap((faults, index) =>
    faults.length > 0 ? [[...faults, documents[index]].join("\n")] : [],
  );
}
