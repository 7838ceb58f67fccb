import type { ReactNode } from "react";
import { formatDate } from "@/components/ui/format-date";

/** "Mar 2027" */
export const monthName = (month: string): string => formatDate(`${month}-15T00:00:00Z`).replace(/^\d+ /, "");

/** The labels under a chart, whose drawing is in the second column of a grid. */
export function MonthAxis({ months }: { months: { month: string }[] }): ReactNode {
  return (
    <div className="col-start-2 flex">
      {months.map(({ month }) => (
        <span key={month} className="flex w-0 flex-1 justify-center max-sm:even:invisible">
          {monthName(month).slice(0, 3)}
        </span>
      ))}
    </div>
  );
}
