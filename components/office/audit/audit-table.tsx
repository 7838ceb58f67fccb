import { ArrowRight, ListFilter } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import type { AuditRow } from "@/lib/office/audit/list-audit-entries";
import type { Change } from "@/lib/platform/change";
import { href } from "@/lib/platform/href";

function Changes({ changes }: { changes: Change[] }): ReactNode {
  if (changes.length === 0) return null;
  return (
    <ul className="mt-1 space-y-0.5 text-xs text-muted">
      {changes.map(({ field, before, after }, index) => (
        <li key={index} className="whitespace-pre-line">
          {field}: <span className="sr-only">from </span>
          {before ? <del>{before}</del> : "none"}
          <ArrowRight aria-hidden className="mx-1 inline size-3" />
          <span className="sr-only"> to </span>
          {after ? <ins className="font-medium text-ink no-underline">{after}</ins> : "none"}
        </li>
      ))}
    </ul>
  );
}

function SubjectLink({ about }: Pick<AuditRow, "about">): ReactNode {
  return about.path ? (
    <RowLink href={about.path}>{about.label}</RowLink>
  ) : (
    <span className="wrap-anywhere">{about.label}</span>
  );
}

export function AuditTable({ entries, hideSubject }: { entries: AuditRow[]; hideSubject?: boolean }): ReactNode {
  const subject: Column<AuditRow> = {
    header: "About",
    from: "md",
    cell: ({ about, subject }) => (
      <div className="flex min-w-44 items-center justify-between gap-1 xl:min-w-56">
        <SubjectLink about={about} />
        <Link
          href={href("/audit", { subject })}
          aria-label={`Only entries about ${about.label}`}
          title={`Only entries about ${about.label}`}
          className="grid size-6 shrink-0 place-items-center rounded-sm text-muted hover:bg-hover hover:text-ink"
        >
          <ListFilter aria-hidden className="size-3.5" />
        </Link>
      </div>
    ),
  };
  const columns: Column<AuditRow>[] = [
    {
      header: "What happened",
      cell: ({ summary, changes, operationId, about, actorName, at }) => (
        <div className="py-0.5 wrap-anywhere">
          {operationId ? (
            <Link
              href={`/operations/${operationId}`}
              className="rounded-xs underline-offset-2 hover:text-accent hover:underline"
            >
              {summary}
            </Link>
          ) : (
            summary
          )}
          <Changes changes={changes} />
          <p className="mt-2 text-xs text-muted md:hidden">
            {!hideSubject && (
              <>
                <SubjectLink about={about} /> ·{" "}
              </>
            )}
            {actorName} · <NzDate value={at} time />
          </p>
        </div>
      ),
    },
    ...(hideSubject ? [] : [subject]),
    {
      header: "By",
      from: "md",
      cell: ({ actorName }) => <p className="min-w-24 wrap-anywhere text-muted">{actorName}</p>,
    },
    {
      header: "When",
      from: "md",
      align: "right",
      cell: ({ at }) => (
        <span className="whitespace-nowrap text-muted tabular-nums">
          <NzDate value={at} time />
        </span>
      ),
    },
  ];
  return <Table label="Audit entries" columns={columns} rows={entries} rowKey={({ id }) => id} />;
}
