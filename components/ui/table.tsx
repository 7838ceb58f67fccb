import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./link";

type Direction = "asc" | "desc";

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** Makes the header a link that sorts by this key. */
  sortKey?: string;
  align?: "right";
  /** For lesser detail, in a quieter colour. */
  muted?: boolean;
  /** Drops the column on screens narrower than this. */
  from?: "sm" | "md" | "xl";
  /** Leaves the header to screen readers, as for a column of buttons. */
  hideHeader?: boolean;
  /** Stands in the header's place, as the box that ticks every row does. Its column is kept narrow. */
  control?: ReactNode;
}

export interface Sorting {
  key: string;
  direction: Direction;
  href: (key: string, direction: Direction) => string;
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
  sorting?: Sorting;
}

const hidden = { sm: "max-sm:hidden", md: "max-md:hidden", xl: "max-xl:hidden" };

function cellClasses({ align, from }: Pick<Column<never>, "align" | "from">): string {
  return clsx(
    "pr-4 first:pl-4 sm:pr-5 sm:first:pl-5",
    align === "right" ? "text-right" : "text-left",
    from && hidden[from],
  );
}

/** Goes in a flush Card. */
export function Table<Row>({ label, columns, rows, rowKey, sorting }: Props<Row>): ReactNode {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table aria-label={label} className="w-full">
        <thead>
          <tr className="bg-sunken text-xs text-muted">
            {columns.map((column) => (
              <Header key={column.header} column={column} sorting={sorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={rowKey(row)} className="border-t hover:bg-sunken">
              {columns.map((column) => (
                <td
                  key={column.header}
                  className={clsx(cellClasses(column), "h-10 py-1.5", column.muted && "text-muted")}
                >
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Header<Row>({ column, sorting }: { column: Column<Row>; sorting: Sorting | undefined }): ReactNode {
  const direction = sorting?.key === column.sortKey ? sorting?.direction : undefined;
  const Arrow = direction ? { asc: ArrowUp, desc: ArrowDown }[direction] : ChevronsUpDown;
  return (
    <th
      scope="col"
      aria-sort={direction && (direction === "asc" ? "ascending" : "descending")}
      className={clsx(cellClasses(column), "h-9 font-medium whitespace-nowrap", column.control && "w-px")}
    >
      {column.control}
      {sorting && column.sortKey ? (
        <Link
          href={sorting.href(column.sortKey, direction === "asc" ? "desc" : "asc")}
          scroll={false}
          className={clsx("inline-flex h-6 items-center gap-1 rounded-sm hover:text-ink", direction && "text-ink")}
        >
          {column.header}
          <Arrow aria-hidden className="size-3" />
        </Link>
      ) : (
        <span className={clsx((column.hideHeader || column.control) && "sr-only")}>{column.header}</span>
      )}
    </th>
  );
}

/** The link in a row's first cell. A page of rows must not fetch a page for each. */
export function RowLink({ href, quiet, children }: { href: string; quiet?: boolean; children: ReactNode }): ReactNode {
  return (
    <Link
      href={href}
      className={clsx(
        "rounded-xs wrap-anywhere underline-offset-2 hover:text-accent hover:underline",
        quiet ? "text-muted" : "font-medium",
      )}
    >
      {children}
    </Link>
  );
}
