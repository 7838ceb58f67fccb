import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Disclosure } from "@/components/ui/disclosure";
import { Table } from "@/components/ui/table";
import { spellNumber } from "@/lib/platform/spell-count";
import type { MonthCount } from "@/lib/runtime/home/chart-portfolio";
import { axisTop } from "./chart-scale";
import { MonthAxis, monthName } from "./month-axis";

interface Props {
  title: string;
  summary: string;
  /** The heading of the figures. */
  unit: string;
  shape: "line" | "bars";
  months: MonthCount[];
}

/** The drawing stretches to any width, so its words are HTML around it. */
export function MonthChart({ title, summary, unit, shape, months }: Props): ReactNode {
  const top = axisTop(Math.max(...months.map(({ count }) => count)));
  const y = (count: number): number => Number((100 - (100 * count) / top).toFixed(2));
  const points = months.map(({ count }, index) => `${index + 0.5},${y(count)}`).join(" ");
  const stroked = { vectorEffect: "non-scaling-stroke", fill: "none" };
  return (
    <Card title={title} description={summary}>
      <div
        role="img"
        aria-label={`${title}, by month. The figures follow.`}
        className="mt-2 mb-3 grid grid-cols-[auto_minmax(0,1fr)] gap-2 text-xs text-muted"
      >
        <div className="-my-2 flex flex-col justify-between text-right tabular-nums">
          {[top, top / 2, 0].map((tick) => (
            <span key={tick}>{spellNumber(tick)}</span>
          ))}
        </div>
        <svg viewBox={`0 0 ${months.length} 100`} preserveAspectRatio="none" className="h-40 w-full overflow-visible">
          <path
            d={[0, 50, 100].map((at) => `M0 ${at}H${months.length}`).join("")}
            className="stroke-line"
            {...stroked}
          />
          {shape === "line" && (
            <>
              <polygon points={`0.5,100 ${points} ${months.length - 0.5},100`} className="fill-accent/10" />
              <polyline points={points} strokeWidth={2} strokeLinejoin="round" className="stroke-accent" {...stroked} />
            </>
          )}
          {months.map(({ month, count }, index) => (
            <g key={month}>
              <title>{`${monthName(month)}: ${spellNumber(count)}`}</title>
              <rect x={index} width={1} height={100} className="fill-transparent hover:fill-ink/5" />
              {shape === "bars" && (
                <rect x={index + 0.2} y={y(count)} width={0.6} height={100 - y(count)} className="fill-accent" />
              )}
            </g>
          ))}
        </svg>
        <MonthAxis months={months} />
      </div>
      <Disclosure summary="Show the figures">
        <Table
          label={`${title}, by month`}
          rows={months}
          rowKey={({ month }) => month}
          columns={[
            { header: "Month", cell: ({ month }) => monthName(month) },
            { header: unit, align: "right", cell: ({ count }) => spellNumber(count) },
          ]}
        />
      </Disclosure>
    </Card>
  );
}
