import { DAY_MS } from "@/lib/platform/calendar";
import { columnLetter, damageTo } from "@/lib/platform/files/cells";
import { foldHeading } from "@/lib/platform/files/columns";
import type { FileSource, Row } from "@/lib/platform/files/file-source";
import { MAX_ROWS, TOO_MANY_ROWS } from "@/lib/platform/files/limits";
import { nameCell, type Placement } from "@/lib/platform/files/read-records";
import { readTable } from "@/lib/platform/files/read-table";
import { shareOf } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { spellList } from "@/lib/platform/spell-count";
import { tidyLine } from "@/lib/platform/typed-text";
import type { StatementLine } from "@/lib/reconciliation/matching/store-statement-lines";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { asideOf, type Tallied, Totals } from "./check-totals";
import type { FileChoices, ReadingChoices, RowClass, StatementField } from "./fields";
import { type Amount, type DecimalMark, type Fault, markShownBy, readAmount } from "./read-amount";
import { type DateOrder, type Moment, orderShownBy, readMoment } from "./read-moment";
import { kindOf, namesIn, readBilledName, readTerm } from "./read-words";

const MAX_PROBLEMS = 20;
const LOOSE_ROWS_LISTED = 200;
const WORDS_LISTED = 10;
const ROWS_PER_REPORT = 2_000;
const MAX_LINE_CENTS = 1_000_000_000;

export interface Reading extends Placement<StatementField>, Omit<ReadingChoices, "mapping">, Pick<FileChoices, "rows"> {
  /** The one that the connection bills in. */
  timeZone: string;
  policies: ZonePolicy[];
  now: Date;
  gstRateAt: (at: Date) => number;
  /** Told of the rows so far. The file is read twice, and `of` is known the second time. It may throw, to stop. */
  onRows?: (rows: number, of?: number) => Promise<void>;
}

/** A row with an amount and no domain, such as a fee or a payment. */
export interface LooseRow {
  row: number;
  words: string;
  /** As it is written, but with no sign. */
  cents: number;
  as: RowClass;
}

export interface StatementRead {
  /** The first few, each naming its row. If there is any, the lines are of no use. */
  problems: string[];
  notes: string[];
  /** The first of them. */
  loose: LooseRow[];
}

/** What only the whole file can tell. */
interface Habits {
  rows: number;
  mark: DecimalMark | undefined;
  /** No amount has a sign, so only its words tell a credit. */
  unsigned: boolean;
  /** The first that any date shows. */
  order: DateOrder | undefined;
  /** The first date that could be read two ways, with its place. */
  doubtfulDate: string | undefined;
}

interface RowRead {
  line?: StatementLine;
  tallied?: Tallied;
  loose?: LooseRow;
  /** Only its words made it a credit. */
  byWords?: boolean;
}

class BadRow extends Error {}

async function* bodyRows(source: FileSource, reading: Reading, of?: number): AsyncGenerator<Row> {
  const { sheet, headerLine, headers, onRows } = reading;
  const folded = headers.map(foldHeading);
  let count = 0;
  for await (const row of readTable(source, sheet)) {
    if (row.line <= headerLine || folded.every((heading, at) => foldHeading(row.cells[at] ?? "") === heading)) continue;
    if ((count += 1) > MAX_ROWS) throw new Problem(TOO_MANY_ROWS);
    if (count % ROWS_PER_REPORT === 0) await onRows?.(count, of);
    yield row;
  }
}

async function findHabits(source: FileSource, reading: Reading): Promise<Habits> {
  const { mapping, decimals } = reading;
  const marks = new Set<DecimalMark | undefined>();
  const habits: Omit<Habits, "mark"> = { rows: 0, unsigned: true, order: undefined, doubtfulDate: undefined };
  for await (const { line, cells } of bodyRows(source, reading)) {
    const cell = (field: StatementField): string => cells[mapping[field] ?? -1] ?? "";
    habits.rows += 1;
    for (const field of ["amount", "credit"] as const) marks.add(markShownBy(cell(field)));
    // A row with no amount is a title or a footer, whose date may come from another program.
    for (const field of cell("amount") || cell("credit") ? (["date", "periodStart", "periodEnd"] as const) : []) {
      const shown = habits.order ?? orderShownBy(cell(field));
      if (shown !== "either") habits.order = shown;
      else habits.doubtfulDate ??= `${nameCell(reading, line, field)}: “${tidyLine(cell(field).slice(0, 60))}”`;
    }
    if (namesIn(cell("domain")).length === 0) continue;
    const amount = readAmount(cell("amount"), ".");
    if ("cents" in amount && (amount.cents < 0 || amount.marked)) habits.unsigned = false;
  }
  marks.delete(undefined);
  const shown = marks.size === 1 ? [...marks][0] : undefined;
  return { ...habits, mark: { auto: shown, point: "." as const, comma: "," as const }[decimals] };
}

/** Gives a function that reads one row, or throws a BadRow that names the cell at fault. */
function rowReader(reading: Reading, { mark, unsigned, order = "dayFirst" }: Habits): (row: Row) => RowRead {
  const { mapping, headers, now, timeZone: dayZone } = reading;
  const heading = (field: StatementField): string => headers[mapping[field] ?? -1] ?? "";
  const headed = /year/i.test(heading("term")) ? "years" : /month/i.test(heading("term")) ? "months" : undefined;
  const unit = reading.terms === "auto" ? headed : reading.terms;
  const calendar = {
    order: reading.dates === "auto" ? order : reading.dates,
    dayZone,
    timeZone: /\b(utc|gmt)\b/i.test(heading("date")) ? "UTC" : dayZone,
  };
  const way = reading.charges === "positive" ? 1 : -1;
  // Most statements repeat a few dates many times, and a date is slow to read.
  const moments = new Map<string, Moment | Fault>();
  const momentOf = (text: string): Moment | Fault => {
    if (moments.size > 10_000) moments.clear();
    const moment = moments.get(text) ?? readMoment(text, calendar);
    moments.set(text, moment);
    return moment;
  };

  const readAs = ({ line, cells }: Row, classed?: "charge" | "credit"): RowRead => {
    const cell = (field: StatementField): string => cells[mapping[field] ?? -1] ?? "";
    const refuse = (field: StatementField, fault: string): never => {
      const value = cell(field)
        ? `“${tidyLine(cell(field).slice(0, 60))}” ${damageTo(cell(field)) ?? fault}`
        : "this is blank.";
      throw new BadRow(`${nameCell(reading, line, field)}: ${value}`);
    };
    const take = <Value extends object>(field: StatementField, read: (text: string) => Value | Fault): Value => {
      const value = read(cell(field));
      return "fault" in value ? refuse(field, value.fault) : value;
    };
    const amountIn = (field: StatementField): Amount =>
      cell(field) ? take<Amount>(field, (text) => readAmount(text, mark)) : { cents: 0, marked: false };
    const hasAmount = Boolean(cell("amount") || cell("credit"));
    const looseAs = (as: RowClass, cents: number): LooseRow => {
      const words = [...new Set([cell("type"), cell("domain")])].join(" ").trim() || cells.join(" ");
      return { row: line, words: tidyLine(words.slice(0, 100)).replace(/\p{C}/gu, ""), cents: Math.abs(cents), as };
    };

    if (!classed && namesIn(cell("domain")).length === 0) {
      const filled = cells.filter(Boolean);
      const aside = asideOf(filled) ?? (filled.length === 1 && /^\W*\d/.test(cell("amount")) ? "total" : undefined);
      const isDated = !("fault" in momentOf(cell("date")));
      if (aside === "other" ? !(isDated && hasAmount) : !aside && !hasAmount && !isDated) return {};
      if (aside) {
        // A total is not always under the amounts. Elsewhere only its cents tell it from a count of rows.
        const text = cell("amount") || filled.findLast((each) => /\$|\d[.,]\d\d\b(?![./,]\d)/.test(each));
        const total = readAmount(text ?? "", mark);
        const mayBeLine = aside === "payment" || aside === "other";
        const paid = mayBeLine ? readAmount(cell("amount") || cell("credit"), mark) : undefined;
        return {
          tallied: "cents" in total ? { role: aside, written: total.cents, line } : undefined,
          loose: paid && "cents" in paid ? looseAs("omit", paid.cents) : undefined,
        };
      }
    }

    const { name } = take<{ name: string }>("domain", (text) => readBilledName(text, reading.policies));
    const { at, timed } = take<Moment>("date", momentOf);
    if (at.getTime() > now.getTime() + DAY_MS)
      refuse("date", "is in the future. Check whether the day or the month comes first.");
    if (at.getUTCFullYear() < 2000) refuse("date", "is before 2000.");
    if (!hasAmount) refuse("amount", "");
    if (!/^(nzd|nz\$|\$)?$/i.test(cell("currency"))) refuse("currency", "is not New Zealand dollars.");
    const [amount, credit] = [amountIn("amount"), Math.abs(amountIn("credit").cents)];
    const description = tidyLine(
      (cell("type") || (name && !/\s/.test(cell("domain")) ? "" : cell("domain"))).slice(0, 200),
    ).replace(/\p{C}/gu, "");
    const said = kindOf(
      description
        .split(" ")
        .filter((word) => namesIn(word).length === 0)
        .join(" "),
    );
    const byWords = !amount.marked && unsigned && said === "credit" && amount.cents > 0;
    const sign = amount.marked ? 1 : byWords ? -1 : way;
    const written = sign * amount.cents - credit;
    const given = classed ? Math.abs(written) * (classed === "credit" ? -1 : 1) : written;
    if (Math.abs(given) > MAX_LINE_CENTS) refuse("amount", "is more than the limit of $10,000,000 for one line.");

    const rate = reading.gstRateAt(at);
    const stated = cell("gst") ? Math.sign(given) * Math.abs(amountIn("gst").cents) : undefined;
    if (Math.abs(stated ?? 0) > Math.abs(given) / 2) refuse("gst", "is too much to be this line’s GST.");
    const inside = stated ?? given - Math.sign(given) * Math.round((Math.abs(given) * 10_000) / (10_000 + rate));
    const cents = reading.gst === "with" ? given - inside : given;
    const gstCents = way * (reading.gst === "with" ? -inside : (stated ?? shareOf(given, rate)));
    const tallied: Tallied = { role: "line", written: amount.cents, signed: way * given, gstCents };
    if (cents === 0) return { tallied };

    const periodAt = (field: StatementField): Date | undefined =>
      cell(field) ? take<Moment>(field, momentOf).at : undefined;
    if (damageTo(cell("invoice"))) refuse("invoice", "");
    const read: StatementLine = {
      domainName: name,
      at,
      timed,
      cents,
      kind: cents < 0 ? "credit" : said === "credit" ? "debit" : said,
      description: description || undefined,
      termMonths:
        (cell("term") && take<{ months: number }>("term", (text) => readTerm(text, unit)).months) || undefined,
      periodStart: periodAt("periodStart"),
      periodEnd: periodAt("periodEnd"),
      invoiceId: cell("invoice").slice(0, 60).replace(/\p{C}/gu, "") || undefined,
    };
    const loose = name ? undefined : looseAs(cents < 0 ? "credit" : "charge", given);
    return { line: read, tallied, loose, byWords: byWords && !classed };
  };

  return (row) => {
    const plain = readAs(row);
    const as = reading.rows?.[row.line];
    if (!as || as === plain.loose?.as) return plain;
    if (!plain.loose) throw new BadRow(`Row ${row.line} cannot be classed: only one with an amount and no domain can.`);
    // The file's own totals are of what it says, however a row is classed.
    const { tallied } = plain;
    return as === "omit" ? { tallied, loose: { ...plain.loose, as } } : { ...readAs(row, as), tallied };
  };
}

/** Gives a statement's lines without GST, keeping none. At the end it says how they stand against its own totals. */
export async function* readStatement(
  source: FileSource,
  reading: Reading,
): AsyncGenerator<StatementLine, StatementRead> {
  const { sheet, headers } = reading;
  const habits = await findHabits(source, reading);
  const readRow = rowReader(reading, habits);
  const found: StatementRead = { problems: [], notes: [], loose: [] };
  const { problems } = found;
  const isInDoubt = !habits.order && habits.doubtfulDate !== undefined;
  if (isInDoubt && reading.dates === "auto") {
    const problem = `${habits.doubtfulDate} could have its day or its month first, and no date in the file shows which. Choose the order of dates under “How it is written”.`;
    return { ...found, problems: [problem] };
  }
  const totals = new Totals();
  const count = { lines: 0, unnamed: 0, credits: 0, loose: 0 };
  const passedOver: number[] = [];
  const creditWords = new Set<string>();
  let usualWidth: number | undefined;

  for await (const row of bodyRows(source, reading, habits.rows)) {
    try {
      const { line: at, cells } = row;
      // In a workbook a cell cannot slip into the next column.
      if (!sheet && cells.slice(headers.length).some(Boolean)) {
        throw new BadRow(
          `Row ${at}, column ${columnLetter(cells.findLastIndex(Boolean))}: this is beyond the last heading, so the row’s cells may have shifted. Put quotation marks around an amount that holds a comma.`,
        );
      }
      const { line, tallied, loose, byWords } = readRow(row);
      if (byWords && creditWords.size <= WORDS_LISTED) creditWords.add(`“${line?.description?.slice(0, 60)}”`);
      if (loose && (count.loose += 1) <= LOOSE_ROWS_LISTED) found.loose.push(loose);
      if (tallied) totals.add(tallied);
      if (!line) {
        if (tallied?.role !== "total" && passedOver.length <= 10) passedOver.push(at);
        continue;
      }
      usualWidth ??= cells.length;
      if (!sheet && cells.length > Math.max(usualWidth, headers.length)) {
        throw new BadRow(
          `Row ${at} has more cells than the others. Put quotation marks around an amount that holds a comma.`,
        );
      }
      if (row.unended && cells.length < usualWidth)
        throw new BadRow(`Row ${at} stops early, so the file seems to have been cut short.`);
      count.lines += 1;
      if (!line.domainName) count.unnamed += 1;
      if (line.cents < 0) count.credits += 1;
      yield line;
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      if (problems.push(error.message) === MAX_PROBLEMS) break;
    }
  }
  if (problems.length > 0) return found;
  if (count.lines === 0) return { ...found, problems: [`${source.name} holds no charge or credit.`] };

  const { unnamed } = count;
  const rows = `${passedOver.slice(0, 10).join(", ")}${passedOver.length > 10 ? " and more" : ""}`;
  const cautions = [
    totals.found ? "The file’s own total agrees with its lines." : "The file has no total to check its lines against.",
    passedOver.length > 0 &&
      `Passed over, as neither a charge nor a credit: ${passedOver.length > 1 ? "rows" : "row"} ${rows}.`,
    unnamed > 0 && `${unnamed} of its lines ${unnamed === 1 ? "names" : "name"} no domain.`,
    reading.dates === "auto" && habits.order === "monthFirst" && "Its dates put the month first, and were read so.",
    isInDoubt &&
      `Every date could be read two ways. They were read with the ${reading.dates === "dayFirst" ? "day" : "month"} first.`,
    creditWords.size > 0 &&
      `No amount has a sign, so these were read as credits: ${spellList([...creditWords].fill("others", WORDS_LISTED))}.`,
    count.credits > count.lines / 2 &&
      "Most of its lines are credits. If that is wrong, change how charges are written.",
    count.loose > LOOSE_ROWS_LISTED && `Only the first ${LOOSE_ROWS_LISTED} rows with no domain are listed.`,
  ];
  return {
    ...found,
    problems: totals.problems().slice(0, MAX_PROBLEMS),
    notes: cautions.filter((note) => typeof note === "string"),
  };
}
