import type { Connection, StatementFile } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import type { StatementPreview } from "./import-statement";

export type ImportedStatement = Pick<StatementFile, "id" | "fileName" | "actorName" | "createdAt"> & {
  preview: StatementPreview;
};

/** The registries that a statement can be from, and the latest fifty imports. */
export async function listStatements({
  db,
}: Platform): Promise<{ connections: Pick<Connection, "id" | "name">[]; imported: ImportedStatement[] }> {
  const [connections, files] = await Promise.all([
    db.connection.findMany({ select: { id: true, name: true }, orderBy: { id: "asc" } }),
    db.statementFile.findMany({ orderBy: { id: "desc" }, take: 50 }),
  ]);
  return {
    connections,
    imported: files.map((file) => ({ ...file, preview: file.preview as unknown as StatementPreview })),
  };
}
