import type { FileSource } from "@/lib/platform/files/file-source";
import type { StatementLine } from "@/lib/reconciliation/matching/store-statement-lines";
import { type Reading, readStatement } from "@/lib/reconciliation/statements/read-statement";

export async function readWholeStatement(source: FileSource, reading: Reading) {
  const lines: StatementLine[] = [];
  for (const reader = readStatement(source, reading); ;) {
    const next = await reader.next();
    if (next.done) return { ...next.value, lines };
    lines.push(next.value);
  }
}
