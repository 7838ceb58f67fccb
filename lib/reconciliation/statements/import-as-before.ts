import type { Actor } from "@/lib/platform/audit";
import type { FileSource } from "@/lib/platform/files/file-source";
import { deleteUpload, storeUpload } from "@/lib/platform/files/uploads";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { FileChoices, ReadingChoices } from "./fields";
import {
  importStatement,
  inspectStatement,
  previewStatement,
  statementInput,
  type StatementPreview,
} from "./import-statement";

/** Imports a statement with nobody to ask: as the last one was read, or by headings that leave no doubt. */
export async function importAsBefore(
  platform: Platform,
  actor: Actor,
  connectionId: string,
  source: FileSource,
  { dryRun, ...said }: FileChoices & Partial<Pick<ReadingChoices, "dates">> & { dryRun?: boolean } = {},
): Promise<StatementPreview> {
  const { id: uploadId } = await storeUpload(platform, actor, { name: source.name, body: source.read() });
  try {
    const { choices } = await inspectStatement(platform, actor, { connectionId, uploadId });
    const { date, domain, amount } = choices.mapping ?? {};
    const doubt = [date, domain, amount].includes(undefined)
      ? "which columns hold the date, the domain and the amount"
      : !choices.gst && "whether its amounts include GST";
    if (doubt) {
      throw new Problem(
        `The headings of ${source.name} do not say ${doubt}. Import it under Billing, Registry statements: the next one is then read the same way.`,
      );
    }
    const input = statementInput.parse({ connectionId, uploadId, ...choices, ...said });
    return await (dryRun ? previewStatement : importStatement)(platform, actor, input);
  } finally {
    await deleteUpload(platform, uploadId);
  }
}
