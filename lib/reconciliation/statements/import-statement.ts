import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { dayOf } from "@/lib/platform/calendar";
import { toJson, type Transaction } from "@/lib/platform/database";
import { columnLetter } from "@/lib/platform/files/cells";
import { type Fields, foldHeading, type Mapping } from "@/lib/platform/files/columns";
import type { FileSource } from "@/lib/platform/files/file-source";
import { findLayout, type Layout } from "@/lib/platform/files/find-layout";
import { deleteUpload, openUpload } from "@/lib/platform/files/uploads";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import {
  type StatementLine,
  type StoredStatement,
  storeStatementLines,
} from "@/lib/reconciliation/matching/store-statement-lines";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { servedZones } from "@/lib/registry/zones/served-zones";
import {
  fileChoices,
  type ReadingChoices,
  readingChoices,
  type StatementField,
  statementFieldNames,
  statementFields,
  type StatementMapping,
} from "./fields";
import { type LooseRow, readStatement, type StatementRead } from "./read-statement";

const TIME_LIMIT = { timeout: 30 * 60_000 };
const LINES_SHOWN = 8;
const LOOSE_ROWS_SHOWN = 200;

export const statementUpload = z.object({
  connectionId: z.guid("Choose a registry."),
  uploadId: z.guid(),
  sheet: z.string().max(200).optional(),
});
export const statementInput = statementUpload.extend({ ...readingChoices.shape, ...fileChoices.shape });

type StatementUpload = z.output<typeof statementUpload>;
type StatementInput = z.output<typeof statementInput>;

export interface Inspection {
  layout: Layout<StatementField>;
  /** Those of the last import if its headings are all here, and otherwise what the headings suggest. */
  choices: Partial<ReadingChoices>;
  remembered: boolean;
}

export interface StatementPreview extends StoredStatement {
  /** While there is any, nothing can be imported. */
  problems: string[];
  notes: string[];
  lines: number;
  /** Without GST. */
  cents: number;
  /** Days are in the connection's billing time zone. */
  firstDay: string;
  lastDay: string;
  sample: (Pick<StatementLine, "domainName" | "description" | "cents"> & { day: string; unicodeName?: string })[];
  /** The first rows that name no domain. An import of an earlier release has none. */
  loose?: LooseRow[];
}

async function open(
  platform: Platform,
  actor: Actor,
  { connectionId, uploadId, sheet }: StatementUpload,
): Promise<{ source: FileSource; layout: Layout<StatementField>; last: StatementMapping | undefined }> {
  const source = await openUpload(platform, actor, uploadId);
  const earlier = await platform.db.statementFile.findFirst({
    where: { connectionId, undoneAt: null },
    orderBy: { id: "desc" },
  });
  const last = earlier?.mapping as StatementMapping | undefined;
  // Headings that were mapped by hand help to find the header row.
  const fields = Object.fromEntries(
    statementFieldNames.map((key) => {
      const field = statementFields[key];
      const heading = last?.headers[last.mapping[key] ?? -1] ?? "";
      return [key, { ...field, headings: foldHeading(heading) ? [heading, ...field.headings] : field.headings }];
    }),
  ) as Fields<StatementField>;
  return { source, last, layout: await findLayout(source, fields, sheet) };
}

/** The last mapping, moved to wherever its headings now stand. */
function carryOver(
  { headers: before, mapping }: StatementMapping,
  headers: string[],
): Mapping<StatementField> | undefined {
  const [was, now] = [before.map(foldHeading), headers.map(foldHeading)];
  if (was.join() === now.join()) return mapping;
  const moved = Object.entries(mapping).map(([key, column]) => {
    const heading = was[column] ?? "";
    return [key, now.indexOf(heading) === now.lastIndexOf(heading) ? now.indexOf(heading) : -1] as const;
  });
  return moved.every(([, column]) => column >= 0) ? Object.fromEntries(moved) : undefined;
}

/** What the heading of the amounts says of GST in so many words. */
function gstStatedBy(heading: string): ReadingChoices["gst"] | undefined {
  const words = heading.replace(/(?<=[a-z])(?=[A-Z])/g, " ").replace(/[^a-z+]+/gi, " ");
  if (/(\b(ex|exc|excl\w*|without|before|plus|net)( of)?|\+) ?(gst|tax)|(gst|tax) ?(ex|exc|excl\w*)\b/i.test(words)) {
    return "without";
  }
  return /\b(inc|incl\w*|with)( of)? ?(gst|tax)|(gst|tax) ?(inc|incl\w*)\b/i.test(words) ? "with" : undefined;
}

export async function inspectStatement(platform: Platform, actor: Actor, input: StatementUpload): Promise<Inspection> {
  const { layout, last } = await open(platform, actor, input);
  const mapping = last && carryOver(last, layout.headers);
  if (mapping) {
    const gst = gstStatedBy(layout.headers[mapping.amount ?? -1] ?? "") ?? last.gst;
    // A spreadsheet writes dates in the order of whichever computer saved it, so the last file's shows nothing.
    return { layout, choices: readingChoices.parse({ ...last, mapping, gst, dates: "auto" }), remembered: true };
  }
  const heading = layout.headers[layout.mapping.amount ?? -1] ?? "";
  const excludes = /\b(ex|excl\w*|net|without)\b/i.test(heading);
  const gst = excludes ? "without" : /\b(inc|incl\w*|gross|with)\b/i.test(heading) ? "with" : undefined;
  return { layout, choices: { mapping: layout.mapping, gst: gstStatedBy(heading) ?? gst }, remembered: false };
}

function requireMapping({ mapping, gst }: ReadingChoices, headers: string[]): void {
  const chosen = new Set<number>();
  for (const key of statementFieldNames) {
    const [column, field] = [mapping[key], `mapping.${key}`];
    if (column === undefined) {
      if (statementFields[key].required) throw new Problem(`Choose the column that holds the ${key}.`, { field });
      continue;
    }
    if (column >= headers.length) throw new Problem(`The file has no column ${columnLetter(column)}.`, { field });
    // One column may say "Renewal of kea.nz".
    if (chosen.has(column) && !(key === "type" && column === mapping.domain)) {
      throw new Problem(`Column ${columnLetter(column)} is chosen twice. Choose it for one field.`, { field });
    }
    chosen.add(column);
  }
  const heading = headers[mapping.amount ?? -1] ?? "";
  const stated = gstStatedBy(heading);
  if (stated && stated !== gst) {
    throw new Problem(`The column is headed “${heading.slice(0, 60)}”, so its amounts are ${stated} GST.`, {
      field: "gst",
    });
  }
}

type Read = StatementRead & { fileName: string; headers: string[]; timeZone: string; now: Date };

async function read(platform: Platform, actor: Actor, input: StatementInput): Promise<Read> {
  const { db, clock } = platform;
  const connection = await db.connection.findUnique({ where: { id: input.connectionId } });
  if (!connection) throw new Problem("That registry is no longer connected.");
  const { source, layout } = await open(platform, actor, input);
  const { sheet, headerLine, headers } = layout;
  requireMapping(input, headers);
  const [now, timeZone] = [await clock.now(), connection.billingTimeZone];
  if (input.covers && input.covers.from > dayOf(now, timeZone)) {
    throw new Problem("A statement cannot begin in the future.", { field: "covers.from" });
  }
  const policies = (await servedZones(db)).flatMap((zone) => (zone.connectionId === connection.id ? zone.policy : []));
  const rates = await db.gstRate.findMany({ orderBy: { from: "desc" } });
  const gstRateAt = (at: Date): number => (rates.find(({ from }) => from <= at) ?? rates.at(-1))?.basisPoints ?? 0;
  const reading = { ...input, sheet, headerLine, headers, timeZone, policies, now, gstRateAt };
  return { ...(await readStatement(source, reading)), fileName: source.name, headers, timeZone, now };
}

function summarise({ lines, problems, notes, loose, timeZone }: Read, stored: StoredStatement): StatementPreview {
  const dayAt = (pick: (a: number, b: number) => number): string =>
    lines.length > 0 ? dayOf(new Date(lines.map(({ at }) => at.getTime()).reduce((a, b) => pick(a, b))), timeZone) : "";
  return {
    ...stored,
    problems,
    notes: [
      ...notes,
      ...(loose.length > LOOSE_ROWS_SHOWN
        ? [`Only the first ${LOOSE_ROWS_SHOWN} rows with no domain are listed.`]
        : []),
    ],
    loose: loose.slice(0, LOOSE_ROWS_SHOWN),
    lines: lines.length,
    cents: lines.reduce((sum, { cents }) => sum + cents, 0),
    firstDay: dayAt(Math.min),
    lastDay: dayAt(Math.max),
    sample: lines.slice(0, LINES_SHOWN).map(({ domainName, description, cents, at }) => ({
      domainName,
      unicodeName: unicodeOf(domainName),
      description,
      cents,
      day: dayOf(at, timeZone),
    })),
  };
}

/** What an import would do. It changes nothing. */
export async function previewStatement(
  platform: Platform,
  actor: Actor,
  input: StatementInput,
): Promise<StatementPreview> {
  const file = await read(platform, actor, input);
  if (file.problems.length > 0) return summarise({ ...file, lines: [] }, { added: 0, addedCents: 0, known: 0 });
  const statement = { ...file, connectionId: input.connectionId, covers: input.covers, dryRun: true };
  return summarise(file, await platform.db.$transaction((tx) => storeStatementLines(tx, statement), TIME_LIMIT));
}

/** Adds every line that the ledger lacks, or none. A second click finds the first one's result. */
export async function importStatement(
  platform: Platform,
  actor: Actor,
  input: StatementInput,
): Promise<StatementPreview> {
  const { connectionId, uploadId } = input;
  const earlier = async (db: Transaction): Promise<StatementPreview | undefined> => {
    const found = await db.statementFile.findFirst({ where: { connectionId, uploadId } });
    if (found?.undoneAt) throw new Problem("This import was made, and then undone. Choose the file again.");
    return found?.preview as StatementPreview | undefined;
  };
  const done = await earlier(platform.db);
  if (done) return done;
  const file = await read(platform, actor, input);
  const { fileName, headers, now } = file;
  if (file.problems[0]) throw new Problem(`Nothing was imported. ${file.problems[0]}`);

  const imported = await platform.db.$transaction(async (tx) => {
    await lock(tx, "ledger", connectionId);
    const meanwhile = await earlier(tx);
    if (meanwhile) return meanwhile;
    const { id: fileId } = await tx.statementFile.create({
      data: {
        connectionId,
        uploadId,
        fileName,
        mapping: toJson({ ...readingChoices.parse(input), headers }),
        preview: {},
        actorName: actor.name,
        createdAt: now,
        importedAt: now,
      },
    });
    const stored = await storeStatementLines(tx, { ...file, connectionId, fileId, covers: input.covers });
    const preview = summarise(file, stored);
    const { added, addedCents, lines } = preview;
    await tx.statementFile.update({ where: { id: fileId }, data: { added, preview: toJson(preview) } });
    const summary = `Imported the statement ${fileName}: ${added} of ${lines} lines were new, for ${formatCents(addedCents)} plus GST`;
    await audit(tx, { at: now, actor, event: "billing.statement", subject: `connection:${connectionId}`, summary });
    return preview;
  }, TIME_LIMIT);
  await deleteUpload(platform, uploadId);
  return imported;
}
