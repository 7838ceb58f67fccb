import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The folder that holds Rehita's package.json, its migrations and its built files. */
export function packageRoot(): string {
  // Next.js fixes a module's own path when it builds, but its server always runs in the package's folder.
  const start = process.env.NEXT_RUNTIME ? process.cwd() : import.meta.dirname;
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, "prisma", "migrations")) && existsSync(join(folder, "package.json"))) return folder;
    if (folder === dirname(folder)) throw new Error(`Rehita's files were not found above ${start}.`);
  }
}
