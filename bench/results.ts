import { cpus, totalmem } from "node:os";

/** One line of the table. */
export interface Result {
  work: string;
  /** Both measurements, in words. */
  measured: string;
  figure: string;
  target: string;
  holds: boolean;
}

type Unit = "ms" | "s" | "MB" | "kB";

interface Comparison {
  work: string;
  unit: Unit;
  ours: number;
  against: number;
}

const MAX_MEGABYTES = 500;

const spell = (amount: number, unit: Unit): string =>
  `${amount.toLocaleString("en-NZ", { maximumSignificantDigits: 3 })} ${unit}`;

function compared({ work, unit, ours, against }: Comparison): Pick<Result, "work" | "measured"> {
  if (!(ours > 0 && against > 0)) throw new Error(`Nothing was measured for "${work}".`);
  return { work, measured: `${spell(ours, unit)} against ${spell(against, unit)}` };
}

export function atMost(limit: number, comparison: Comparison): Result {
  const ratio = comparison.ours / comparison.against;
  return {
    ...compared(comparison),
    figure: `${ratio.toFixed(2)}×`,
    target: `at most ${limit}×`,
    holds: ratio <= limit,
  };
}

export function faster(least: number, comparison: Comparison): Result {
  const ratio = comparison.against / comparison.ours;
  const figure = `${ratio.toFixed(1)}× faster`;
  return { ...compared(comparison), figure, target: `at least ${least}×`, holds: ratio >= least };
}

export function counted(work: string, count: number, limit: number): Result {
  return { work, measured: "", figure: String(count), target: `at most ${limit}`, holds: count <= limit };
}

export function peakMemory(work: string, megabytes: number): Result {
  const [figure, target] = [spell(megabytes, "MB"), `under ${MAX_MEGABYTES} MB`];
  return { work, measured: "", figure, target, holds: megabytes < MAX_MEGABYTES };
}

/** A Markdown table. */
export function describeResults(results: Result[]): string {
  const header = ["Work", "Measured", "Result", "Target", "Verdict"];
  const rows = results.map((each) => [
    each.work,
    each.measured,
    each.figure,
    each.target,
    each.holds ? "holds" : "MISS",
  ]);
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  return [header, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus().length} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}`;
}
