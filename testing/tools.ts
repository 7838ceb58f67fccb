import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { readPostgresBin } from "@/lib/platform/config";
import { findBuilds, isBundled } from "@/lib/platform/postgres/binaries";

type Tool =
  | "gpg"
  | "Net::EPP::Simple"
  | "PGPy"
  | "python3"
  | "xmllint"
  | "curl"
  | "whois"
  | "named-checkzone"
  | "nginx"
  | "pgbouncer"
  | "PostgreSQL 18";

/** Debian's packages are for its own Python, which need not be the first on the PATH. */
export const debianPython = "/usr/bin/python3";

const found = new Map<Tool, boolean>();

export function has(tool: Tool): boolean {
  if (tool === "PostgreSQL 18") {
    const [best] = findBuilds(readPostgresBin(), tmpdir());
    return !isBundled(best!.postgres);
  }
  if (tool === "Net::EPP::Simple") return spawnSync("perl", [`-M${tool}`, "-MIO::Socket::SSL", "-e1"]).status === 0;
  if (tool === "PGPy") return spawnSync(debianPython, ["-c", "import pgpy"]).status === 0;
  if (!found.has(tool)) {
    found.set(tool, spawnSync(tool, [["nginx", "named-checkzone"].includes(tool) ? "-v" : "--version"]).status === 0);
  }
  return found.get(tool)!;
}

/** Skips the test, and says why, where a tool is absent. Under `.ci/run` that is a failure. */
export function needs(context: { skip(note?: string): unknown }, ...tools: Tool[]): void {
  const missing = tools.find((tool) => !has(tool));
  if (!missing) return;
  const reason = `${missing} is not installed`;
  if (process.env.REHITA_TEST_NO_SKIPS) throw new Error(`This test must run, but ${reason}.`);
  context.skip(`Skipped: ${reason}.`);
}
