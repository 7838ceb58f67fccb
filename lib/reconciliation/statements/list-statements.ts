import { dayOf } from "@/lib/platform/calendar";
import type { Connection, StatementFile } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import type { Days } from "@/lib/reconciliation/matching/coverage";
import { type StatementPreview, statementPreview } from "./import-statement";

export type ImportedStatement = Pick<
  StatementFile,
  "id" | "fileName" | "actorName" | "createdAt" | "undoneAt" | "undoneBy"
> & {
  /** Undefined once it is undone. */
  covers: Days | undefined;
  preview: StatementPreview;
};

/** The registries that a statement can be from, and the latest fifty imports. */
export async function listStatements({
  db,
}: Platform): Promise<{ connections: Pick<Connection, "id" | "name">[]; imported: ImportedStatement[] }> {
  const [connections, files] = await Promise.all([
    db.connection.findMany({ select: { id: true, name: true, billingTimeZone: true }, orderBy: { id: "asc" } }),
    db.statementFile.findMany({ orderBy: { id: "desc" }, take: 50 }),
  ]);
  const spans = await db.statementSpan.findMany({ where: { fileId: { in: files.map(({ id }) => id) } } });
  const imported = files.map((file) => {
    const span = spans.find(({ fileId }) => fileId === file.id);
    const zone = connections.find(({ id }) => id === file.connectionId)?.billingTimeZone ?? "UTC";
    const covers = span && { from: dayOf(span.from, zone), to: dayOf(new Date(span.to.getTime() - 1), zone) };
    return { ...file, covers, preview: statementPreview.parse(file.preview) };
  });
  return { connections, imported };
}
