import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { dayOf } from "@/lib/platform/calendar";
import { toJson, type Transaction } from "@/lib/platform/database";
import { columnLetter } from "@/lib/platform/files/cells";
import { type Fields, foldHeading, type Mapping } from "@/lib/platform/files/columns";
import type { FileSource } from "@/lib/platform/files/file-source";
import { findLayout, type Layout } from "@/lib/platform/files/find-layout";
import { openUpload } from "@/lib/platform/files/uploads";
import type { Watch } from "@/lib/platform/jobs/form-job";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { type StatementLine, storeStatementLines } from "@/lib/reconciliation/matching/store-statement-lines";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { servedZones } from "@/lib/registry/zones/served-zones";
import {
  fileChoices,
  type ReadingChoices,
  readingChoices,
  rowClasses,
  type StatementField,
  statementFieldNames,
  statementFields,
  type StatementMapping,
  storedMapping,
} from "./fields";
import { readStatement } from "./read-statement";

const TIME_LIMIT = { timeout: 30 * 60_000 };
const LINES_SHOWN = 8;

export const statementUpload = z.object({
  connectionId: z.guid("Choose a registry."),
  uploadId: z.guid(),
  sheet: z.string().max(200).optional(),
});
export const statementInput = statementUpload.extend({
  ...readingChoices.shape,
  ...fileChoices.shape,
  /** What the preview said that it would add. An import does that or nothing. */
  shown: z.object({ added: z.int(), addedCents: z.int() }).optional(),
});

type StatementUpload = z.output<typeof statementUpload>;
type StatementInput = z.output<typeof statementInput>;

export interface Inspection {
  layout: Layout<StatementField>;
  /** Those of the last import if its headings are all here, and otherwise what the headings suggest. */
  choices: Partial<ReadingChoices>;
  remembered: boolean;
}

export const statementPreview = z.object({
  /** While there is any, nothing can be imported. */
  problems: z.array(z.string()),
  notes: z.array(z.string()),
  lines: z.int(),
  /** Without GST. */
  cents: z.int(),
  added: z.int(),
  addedCents: z.int(),
  known: z.int(),
  /** Days are in the connection's billing time zone. */
  firstDay: z.string(),
  lastDay: z.string(),
  covers: z.object({ from: z.string(), to: z.string() }).optional(),
  sample: z.array(
    z.object({
      domainName: z.string(),
      unicodeName: z.string().optional(),
      description: z.string().optional(),
      cents: z.int(),
      day: z.string(),
    }),
  ),
  /** The first rows that name no domain. An import of an earlier release has none. */
  loose: z.array(z.object({ row: z.int(), words: z.string(), cents: z.int(), as: z.enum(rowClasses) })).optional(),
});
export type StatementPreview = z.output<typeof statementPreview>;

interface Opened {
  source: FileSource;
  layout: Layout<StatementField>;
  last: StatementMapping | undefined;
}

async function open(
  platform: Platform,
  actor: Actor,
  { connectionId, uploadId, sheet }: StatementUpload,
): Promise<Opened> {
  const source = await openUpload(platform, actor, uploadId);
  const earlier = await platform.db.statementFile.findFirst({
    where: { connectionId, undoneAt: null },
    orderBy: { id: "desc" },
  });
  const last = storedMapping.optional().parse(earlier?.mapping);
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

class Unreadable extends Error {}

/** Reads the file into the ledger, or with no `fileId` only against it. With any problem, it stores nothing. */
async function take(
  tx: Transaction,
  { source, layout }: Opened,
  input: StatementInput & { fileId?: string; now: Date },
  watch?: Watch<StatementPreview>,
): Promise<StatementPreview> {
  const { connectionId, fileId, now, covers } = input;
  const connection = await tx.connection.findUnique({ where: { id: connectionId } });
  if (!connection) throw new Problem("That registry is no longer connected.");
  const { sheet, headerLine, headers } = layout;
  requireMapping(input, headers);
  const timeZone = connection.billingTimeZone;
  if (covers && covers.from > dayOf(now, timeZone)) {
    throw new Problem("A statement cannot begin in the future.", { field: "covers.from" });
  }
  const policies = (await servedZones(tx)).flatMap((zone) => (zone.connectionId === connectionId ? zone.policy : []));
  const rates = await tx.gstRate.findMany({ orderBy: { from: "desc" } });
  const gstRateAt = (at: Date): number => (rates.find(({ from }) => from <= at) ?? rates.at(-1))?.basisPoints ?? 0;
  const onRows = async (rows: number, of?: number): Promise<void> =>
    watch?.report(of ? "Reading its rows" : "Counting its rows", rows, of);
  const onStep = async (step: "comparing" | "storing"): Promise<void> =>
    watch?.report(step === "storing" ? "Adding its lines to the ledger" : "Comparing its lines with the ledger");
  const reader = readStatement(source, { ...input, sheet, headerLine, headers, timeZone, policies, gstRateAt, onRows });

  const nothing = { added: 0, addedCents: 0, known: 0, lines: 0, cents: 0, firstDay: "", lastDay: "", notes: [] };
  const found: StatementPreview = { ...nothing, problems: [], sample: [] };
  let [first, last] = [Infinity, -Infinity];
  async function* lines(): AsyncGenerator<StatementLine> {
    let next = await reader.next();
    for (; !next.done; next = await reader.next()) {
      const { domainName, description, cents, at } = next.value;
      if ((found.lines += 1) <= LINES_SHOWN) {
        found.sample.push({
          domainName,
          unicodeName: unicodeOf(domainName),
          description,
          cents,
          day: dayOf(at, timeZone),
        });
      }
      found.cents += cents;
      [first, last] = [Math.min(first, at.getTime()), Math.max(last, at.getTime())];
      yield next.value;
    }
    if (Object.assign(found, next.value).problems.length > 0) throw new Unreadable();
  }
  try {
    const statement = { connectionId, fileId, fileName: source.name, now, covers, dryRun: !fileId, onStep };
    const { cautions, ...stored } = await storeStatementLines(tx, { ...statement, lines: lines() });
    return {
      ...found,
      ...stored,
      notes: [...found.notes, ...cautions],
      firstDay: dayOf(new Date(first), timeZone),
      lastDay: dayOf(new Date(last), timeZone),
    };
  } catch (error) {
    if (error instanceof Unreadable) return { ...found, ...nothing, sample: [] };
    throw error;
  } finally {
    await reader.return({ problems: [], notes: [], loose: [] });
  }
}

/** What an import would do. It changes nothing. */
export async function previewStatement(
  platform: Platform,
  actor: Actor,
  input: StatementInput,
  watch?: Watch<StatementPreview>,
): Promise<StatementPreview> {
  const [file, now] = [await open(platform, actor, input), await platform.clock.now()];
  return platform.db.$transaction((tx) => take(tx, file, { ...input, now }, watch), TIME_LIMIT);
}

/** Adds every line that the ledger lacks, or none. A second click finds the first one's result. */
export async function importStatement(
  platform: Platform,
  actor: Actor,
  input: StatementInput,
  watch?: Watch<StatementPreview>,
): Promise<StatementPreview> {
  const { connectionId, uploadId, shown } = input;
  const now = await platform.clock.now();
  return platform.db.$transaction(async (tx) => {
    await lock(tx, "operation key", `statement ${uploadId}`);
    const earlier = await tx.statementFile.findFirst({ where: { connectionId, uploadId } });
    if (earlier?.undoneAt) throw new Problem("This import was made, and then undone. Choose the file again.");
    if (earlier) return statementPreview.parse(earlier.preview);

    const file = await open(platform, actor, input);
    const fileName = file.source.name;
    const mapping = toJson({ ...readingChoices.parse(input), headers: file.layout.headers });
    const who = { actorName: actor.name, createdAt: now, importedAt: now };
    const { id: fileId } = await tx.statementFile.create({
      data: { connectionId, uploadId, fileName, mapping, preview: {}, ...who },
    });
    const preview = await take(tx, file, { ...input, fileId, now }, watch);
    const { added, addedCents, lines, problems } = preview;
    if (problems[0]) throw new Problem(`Nothing was imported. ${problems[0]}`);
    if (shown && (shown.added !== added || shown.addedCents !== addedCents)) {
      throw new Problem(
        `Nothing was imported. The ledger has changed since the preview, and now lacks ${spellCount(added, "line")} of this file. Preview it again.`,
      );
    }
    await tx.statementFile.update({ where: { id: fileId }, data: { added, preview: toJson(preview) } });
    const summary = `Imported the statement ${fileName}: ${added} of ${lines} lines were new, for ${formatCents(addedCents)} plus GST`;
    await audit(tx, { at: now, actor, event: "billing.statement", subject: `connection:${connectionId}`, summary });
    await tx.upload.deleteMany({ where: { id: uploadId } });
    await watch?.keep(tx, preview, "done");
    return preview;
  }, TIME_LIMIT);
}
