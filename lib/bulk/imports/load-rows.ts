import type { Import } from "@/lib/platform/database";
import { damageTo } from "@/lib/platform/files/cells";
import type { FileSource } from "@/lib/platform/files/file-source";
import { type FileRecord, nameCell, readRecords } from "@/lib/platform/files/read-records";
import { noteProgress } from "@/lib/platform/jobs/job";
import { readDomainName } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { type ImportField, type ImportLayout, layoutOf, type RowValues } from "./fields";
import { tidyValues } from "./read-customer";
import { storable } from "./storable";

const ROWS_PER_INSERT = 2_000;

function readName(
  layout: ImportLayout,
  { line, values: { domain } }: FileRecord<ImportField>,
  policies: ZonePolicy[],
): { name?: string; problem?: string } {
  const cell = nameCell(layout, line, "domain");
  if (!domain) return { problem: `${cell}: there is no domain.` };
  const read = readDomainName(domain, policies);
  if ("name" in read) return { name: read.name };
  const damage = damageTo(domain);
  const hint = read.suggestion ? ` Did you mean ${read.suggestion}?` : "";
  return { problem: damage ? `${cell}: "${domain}" ${damage}` : `${cell}: ${read.reason}${hint}` };
}

/** Stores a file's rows, going on from wherever it was cut off. Only a file that reads to its end is previewed. */
export async function loadRows(portal: Portal, job: Import, source: FileSource, signal?: AbortSignal): Promise<void> {
  const { db, secrets } = portal;
  const layout = layoutOf(job);
  const policies = (await servedZones(db)).map(({ policy }) => policy);
  let held: { line: number; name?: string; values: RowValues; sealedUdai?: string }[] = [];
  let { total } = job;
  const store = async (): Promise<void> => {
    total += held.length;
    await db.$transaction(async (tx) => {
      await noteProgress(tx, job.id, { stage: "Reading the file", done: total });
      await tx.$executeRaw`
        INSERT INTO "ImportRow" ("importId", line, name, "values", "sealedUdai")
        SELECT ${job.id}::uuid, line, name, "values", "sealedUdai"
        FROM jsonb_populate_recordset(NULL::"ImportRow", ${JSON.stringify(held)}::jsonb)`;
      await tx.import.update({ where: { id: job.id }, data: { total, atLine: held.at(-1)?.line } });
    });
    held = [];
  };

  for await (const record of readRecords(source, layout)) {
    if (signal?.aborted) return;
    if (record.line <= job.atLine) continue;
    for (const [field, text] of Object.entries(record.values)) record.values[field as ImportField] = storable(text);
    const { udai, ...values } = tidyValues(record.values);
    // Where cells have shifted, any of them may be the UDAI, so none is kept.
    if (record.problem) held.push({ line: record.line, values: { problem: record.problem } });
    else {
      const { name, problem } = job.kind === "domains" ? readName(layout, record, policies) : {};
      held.push({
        line: record.line,
        name,
        values: { ...values, problem },
        sealedUdai: name && udai && secrets.seal(udai),
      });
    }
    if (held.length === ROWS_PER_INSERT) await store();
  }
  await store();
  await db.$transaction(async (tx) => {
    await noteProgress(tx, job.id, { stage: "Working out the preview", done: 0, total });
    await tx.import.update({ where: { id: job.id }, data: { atLine: 0, uploadId: null } });
  });
  // The batches that follow would be planned badly on statistics that know nothing of these rows.
  if (total > ROWS_PER_INSERT) await db.$executeRaw`ANALYZE "ImportRow"`;
}
