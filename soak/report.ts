import type { Verdict } from "./judge";
import { outageKinds, type Outages } from "./outages";
import type { Story } from "./plan";
import type { Rig } from "./rig";
import type { Shop } from "./shop";
import { wireFaults } from "./wire";

export type Findings = Verdict & Record<"sync" | "reconciliation" | "deaths", string[]>;

const headings: Record<keyof Findings, string> = {
  lost: "Writes lost",
  doubled: "Writes doubled",
  unknown: "Writes left unknown",
  refused: "Valid writes refused",
  cache: "Domains cached wrongly",
  sync: "Differences that a sync finds",
  charges: "Domains charged wrongly",
  reconciliation: "Reconciliation exceptions",
  deaths: "Processes that ended unasked",
};

const EXAMPLES = 10;

const row = (label: string, ...cells: (string | number)[]): string =>
  label.padEnd(32) + cells.map((cell) => String(cell).padStart(10)).join("");

export function describeFindings(findings: Findings): string {
  const checks = Object.keys(headings) as (keyof Findings)[];
  return checks
    .flatMap((check) => [
      row(headings[check], findings[check].length, findings[check].length === 0 ? "ok" : "MISS"),
      ...findings[check].slice(0, EXAMPLES).map((example) => `    ${example}`),
    ])
    .join("\n");
}

export function describeRun(
  { registry }: Rig,
  stories: Story[],
  { receipts, retries }: Shop,
  outages: Outages,
  ms: number,
): string {
  const kinds = [...new Set(stories.flatMap(({ orders }) => orders.map(({ kind }) => kind)))].sort();
  const done = receipts.filter(({ state }) => state === "done");
  const count = (zone: string, kind?: string): number =>
    done.filter(({ name, order }) => name.endsWith(zone) && (kind ?? order.kind) === order.kind).length;
  const times = receipts.map((receipt) => receipt.ms).sort((a, b) => a - b);
  const seconds = (share: number): string =>
    `${((times[Math.ceil(times.length * share) - 1] ?? 0) / 1_000).toFixed(1)} s`;
  const { SRS, EPP } = registry.wires;
  return [
    row("", "SRS", "EPP"),
    row("Writes done", count(".nz"), count(".example")),
    ...kinds.map((kind) => row(`  ${kind}`, count(".nz", kind), count(".example", kind))),
    "Faults on the wire",
    ...wireFaults.map((fault) => row(`  ${fault}`, SRS.struck.get(fault) ?? 0, EPP.struck.get(fault) ?? 0)),
    "Outages",
    ...outageKinds.map((kind) => row(`  ${kind}`, outages.struck.get(kind) ?? 0)),
    row("Requests sent again by the shop", retries),
    row("Time for all writes", `${Math.round(ms / 1_000)} s`),
    row("One write: median, 99%, longest", seconds(0.5), seconds(0.99), seconds(1)),
  ].join("\n");
}
