import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { type Import, toJson } from "@/lib/platform/database";
import { columnLetter } from "@/lib/platform/files/cells";
import { type Mapping, nameColumn } from "@/lib/platform/files/columns";
import type { FileSource } from "@/lib/platform/files/file-source";
import { findLayout, type Layout, requireColumns } from "@/lib/platform/files/find-layout";
import { openUpload } from "@/lib/platform/files/uploads";
import { startJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import {
  fieldsOf,
  type ImportField,
  importFieldNames,
  type ImportKind,
  importKinds,
  type ImportLayout,
} from "./fields";
import { partOfName } from "./read-customer";
import { importKind } from "./run-imports";

export const inspectionInput = z.object({
  kind: z.enum(importKinds),
  uploadId: z.guid(),
  sheet: z.string().max(200).optional(),
});

export const importInput = inspectionInput.extend({
  /** Null leaves a field out. One that is not mentioned keeps the column that its heading suggests. */
  mapping: z.partialRecord(z.enum(importFieldNames), z.int().min(0).nullable()).default({}),
});

export type ImportChoices = Omit<z.output<typeof importInput>, "uploadId">;

/** What the mapping screen shows. */
export async function inspectUpload(
  portal: Portal,
  actor: Actor,
  { kind, uploadId, sheet }: z.output<typeof inspectionInput>,
): Promise<Layout<ImportField>> {
  const layout = await findLayout(await openUpload(portal, actor, uploadId), fieldsOf(kind), sheet);
  const secret = [layout.mapping.udai, ...(layout.repeated.udai ?? [])];
  const sample = layout.sample.map((cells) =>
    cells.map((cell, at) => (cell && secret.includes(at) ? "••••••••" : cell)),
  );
  return { ...layout, sample };
}

function applyChoices(
  layout: Layout<ImportField>,
  kind: ImportKind,
  choices: ImportChoices["mapping"],
): Mapping<ImportField> {
  const fields = fieldsOf(kind);
  const chosen = Object.values(choices);
  const mapping: Mapping<ImportField> = {};
  const repeated = { ...layout.repeated };
  for (const key of Object.keys(fields) as ImportField[]) {
    const suggested = chosen.includes(layout.mapping[key] ?? -1) ? undefined : layout.mapping[key];
    const column = choices[key] === undefined ? suggested : choices[key];
    if (column === null) repeated[key] = undefined;
    if (column === null || column === undefined) continue;
    const field = `mapping.${key}`;
    if (column >= layout.headers.length)
      throw new Problem(`The file has no column ${columnLetter(column)}.`, { field });
    if (Object.values(mapping).includes(column)) {
      throw new Problem(`Column ${columnLetter(column)} is chosen twice. Choose it for one field.`, { field });
    }
    mapping[key] = column;
  }
  if (choices.domain === null)
    throw new Problem("Choose the column that holds the domain.", { field: "mapping.domain" });
  requireColumns({ ...layout, mapping, repeated }, fields);
  if (kind === "customers" && (mapping.name ?? mapping.organisation) === undefined) {
    const part = partOfName(mapping);
    const field = "mapping.name";
    if (part !== undefined) {
      const column = nameColumn(layout.headers, part);
      throw new Problem(`Only part of a name is in ${column}. Choose a column for the whole name, or for each part.`, {
        field,
      });
    }
    if (mapping.firstName === undefined) {
      throw new Problem(`No column in row ${layout.headerLine} is headed "name". Head one so, or choose it.`, {
        field,
      });
    }
  }
  return mapping;
}

/** Checks a file's header and makes an import of it, which changes nothing until it is started. */
export async function createImport(
  { db, clock }: Portal,
  actor: Actor,
  source: FileSource,
  { kind, sheet, mapping, uploadId, update }: ImportChoices & { uploadId?: string; update?: boolean },
): Promise<Import> {
  const found = await findLayout(source, fieldsOf(kind), sheet);
  const rivals = found.otherSheets.filter(({ fits }) => fits);
  if (sheet === undefined && rivals.length > 0) {
    const names = [found.sheet, ...rivals.map(({ name }) => name)].join('", "');
    throw new Problem(`More than one sheet has ${kind}: "${names}". Choose one.`, { field: "sheet" });
  }
  const { headerLine, headers, notes, unicode } = found;
  const layout: ImportLayout = {
    sheet: found.sheet,
    headerLine,
    headers,
    notes,
    unicode,
    update,
    mapping: applyChoices(found, kind, mapping),
  };
  const part = partOfName(layout.mapping);
  if (part !== undefined) {
    notes.push(`Only part of a name is in ${nameColumn(headers, part)}, so no customer is named from it.`);
  }
  if (kind === "domains" && (await servedZones(db)).length === 0) throw new Problem("No registry is connected yet.");

  const now = await clock.now();
  const fileName = source.name;
  // With no upload, only the caller can read the file, so the worker must wait until it has.
  const state = uploadId ? "running" : "waiting";
  return db.$transaction(async (tx) => {
    const { id } = await startJob(tx, importKind, { actor, title: `Import ${fileName}`, input: { kind }, now, state });
    return tx.import.create({ data: { id, kind, fileName, uploadId, attended: !uploadId, layout: toJson(layout) } });
  });
}

/** The worker reads the file and works out the preview. A second click finds the first one's import. */
export async function previewUpload(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof importInput>,
): Promise<{ id: string }> {
  const source = await openUpload(portal, actor, input.uploadId);
  const earlier = await portal.db.import.findFirst({ where: { uploadId: input.uploadId } });
  const { id } = earlier ?? (await createImport(portal, actor, source, input));
  return { id };
}
