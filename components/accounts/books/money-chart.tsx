import clsx from "clsx";
import type { ReactNode } from "react";
import { axisTop } from "@/components/runtime/home/chart-scale";
import { MonthAxis, monthName } from "@/components/runtime/home/month-axis";
import { formatCents } from "@/lib/platform/money";

export interface Series<Row> {
  label: string;
  cents: (row: Row) => number;
  /** A text colour, which its bars take. */
  colour: string;
}

const dollars = (amount: number): string => formatCents(amount * 100).replace(/\.00$/, "");

/** Bars by month, which may fall below zero. The drawing stretches to any width, so its words are HTML around it. */
export function MoneyChart<Row extends { month: string }>(props: {
  title: string;
  months: Row[];
  series: Series<Row>[];
}): ReactNode {
  const { title, months, series } = props;
  const amounts = months.flatMap((row) => series.map(({ cents }) => cents(row) / 100));
  const [most, least] = [Math.max(0, ...amounts), Math.min(0, ...amounts)];
  const step = axisTop(Math.max(most, -least, 10)) / 2;
  const [above, below] = [Math.max(Math.ceil(most / step), least < 0 ? 0 : 2), Math.ceil(-least / step)];
  const ticks = Array.from({ length: above + below + 1 }, (_, index) => (above - index) * step);
  const y = (amount: number): number => Number(((100 * (above - amount / step)) / (above + below)).toFixed(2));
  const width = series.length === 1 ? 0.6 : 0.75 / series.length;
  const inset = (1 - width * series.length) / 2;

  return (
    <div
      role="img"
      aria-label={`${title}, by month. The figures follow.`}
      className="space-y-5 p-4 text-xs text-muted sm:p-5"
    >
      {series.length > 1 && (
        <div className="flex gap-4">
          {series.map(({ label, colour }) => (
            <span key={label} className="flex items-center gap-1.5">
              <span className={clsx("size-2.5 rounded-xs bg-current", colour)} />
              {label}
            </span>
          ))}
        </div>
      )}
      <div className="grid grid-cols-[auto_minmax(0,1fr)] gap-2">
        <div className="-my-2 flex flex-col justify-between text-right tabular-nums">
          {ticks.map((tick) => (
            <span key={tick}>{dollars(tick)}</span>
          ))}
        </div>
        <svg viewBox={`0 0 ${months.length} 100`} preserveAspectRatio="none" className="h-48 w-full overflow-visible">
          <path
            d={ticks.map((tick) => `M0 ${y(tick)}H${months.length}`).join("")}
            className="stroke-line"
            vectorEffect="non-scaling-stroke"
          />
          {months.map((row, index) => (
            <g key={row.month}>
              <title>
                {[
                  monthName(row.month),
                  ...series.map(({ label, cents }) => `${label}: ${formatCents(cents(row))}`),
                ].join("\n")}
              </title>
              <rect x={index} width={1} height={100} className="fill-transparent hover:fill-ink/5" />
              {series.map(({ label, cents, colour }, place) => (
                <rect
                  key={label}
                  x={index + inset + place * width}
                  y={Math.min(y(0), y(cents(row) / 100))}
                  width={width}
                  height={Math.abs(y(0) - y(cents(row) / 100))}
                  className={clsx("fill-current", colour)}
                />
              ))}
            </g>
          ))}
        </svg>
        <MonthAxis months={months} />
      </div>
    </div>
  );
}
