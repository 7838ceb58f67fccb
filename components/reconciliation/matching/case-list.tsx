"use client";

import { type ReactNode, useState } from "react";
import { ButtonLink } from "@/components/ui/button";
import { ActionButton } from "@/components/ui/form/action-button";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { useUntilHydrated } from "@/components/ui/use-hydrated";
import type { BridgeStep } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";
import type { CaseView, EntryView } from "@/lib/reconciliation/matching/list-cases";
import type { Period } from "@/lib/reconciliation/matching/period";
import { remedyLabels, steps } from "@/lib/reconciliation/matching/steps";
import { reverse } from "@/server/actions/reconciliation/matching";
import { periodHref } from "./period-href";
import { SignedMoney } from "./signed-money";

interface Props {
  period: Period;
  step: BridgeStep;
  rows: CaseView[];
  /** In the whole step, and not only on this page. */
  unresolved: number;
  mayWrite: boolean;
}

export function CaseList({ period, step, rows, unresolved, mayWrite }: Props): ReactNode {
  const waiting = useUntilHydrated();
  const [ticked, setTicked] = useState<string[]>([]);
  const chosen = rows.filter(({ id, unresolved }) => unresolved && ticked.includes(id)).map(({ id }) => id);
  const remedies = mayWrite && unresolved > 0 ? steps[step].remedies : [];

  const tick: Column<CaseView> = {
    header: "Choose",
    hideHeader: true,
    control: <></>,
    cell: ({ id, unicodeName, unresolved }) =>
      unresolved && (
        <input
          type="checkbox"
          {...waiting}
          aria-label={`Choose ${unicodeName || "the line with no domain"}`}
          checked={chosen.includes(id)}
          onChange={({ target }) =>
            setTicked(target.checked ? [...chosen, id] : chosen.filter((other) => other !== id))
          }
          className="block size-4 accent-accent"
        />
      ),
  };
  const columns: Column<CaseView>[] = [
    ...(remedies.length > 0 ? [tick] : []),
    { header: "Domain", cell: (row) => <About row={row} mayWrite={mayWrite} /> },
    { header: "The registry’s lines", from: "md", cell: (row) => <Entries row={row} side="registry" /> },
    { header: "Your charges", from: "md", cell: (row) => <Entries row={row} side="ours" /> },
    { header: "Amount", align: "right", cell: ({ cents }) => <SignedMoney cents={cents} /> },
  ];

  return (
    <>
      {remedies.length > 0 && (
        <div className="flex flex-wrap items-center gap-2 border-b px-4 py-2.5 sm:px-5">
          <p role="status" className="mr-auto text-muted">
            {chosen.length > 0
              ? `${chosen.length} chosen`
              : unresolved === 1
                ? "Settle it"
                : `Settle all ${spellNumber(unresolved)}, or tick some`}
          </p>
          {remedies
            .filter((remedy) => remedy !== "match" || chosen.length > 0 || unresolved === 1)
            .map((remedy) => (
              <ButtonLink
                key={remedy}
                size="sm"
                href={periodHref(period, { step, remedy, cases: chosen.join() }, "/billing/reconcile/settle")}
              >
                {remedyLabels[remedy]}…
              </ButtonLink>
            ))}
        </div>
      )}
      <Table label="Lines" columns={columns} rows={rows} rowKey={({ id }) => id} />
    </>
  );
}

function About({ row, mayWrite }: { row: CaseView; mayWrite: boolean }): ReactNode {
  const { name, unicodeName, isHeld, note, settlement } = row;
  return (
    <div className="max-w-sm space-y-1 py-1 wrap-anywhere">
      <p className="font-medium">
        {isHeld ? <RowLink href={`/domains/${name}`}>{unicodeName}</RowLink> : unicodeName || "No domain"}
      </p>
      {note && <p className="text-muted">{note}</p>}
      {settlement && (
        <p className="text-muted">
          {settlement.summary}. {settlement.note && `“${settlement.note}” `}
          {settlement.actorName}, <NzDate value={settlement.at} />.
        </p>
      )}
      <div className="space-y-1 md:hidden">
        <Entries row={row} side="registry" label="Registry" />
        <Entries row={row} side="ours" label="Yours" />
      </div>
      {mayWrite && settlement?.reversible && (
        <ActionButton
          size="sm"
          action={reverse}
          input={{ settlementId: settlement.id }}
          aria-label={`Reverse: ${settlement.summary}`}
        >
          Reverse
        </ActionButton>
      )}
    </div>
  );
}

function Entries({ row, side, label }: { row: CaseView; side: EntryView["side"]; label?: string }): ReactNode {
  const entries = row.entries.filter((entry) => entry.side === side);
  if (entries.length === 0) return label ? null : <span className="text-muted">None</span>;
  return (
    <ul className="space-y-1 py-1">
      {entries.map(({ id, at, cents, what, invoiceId, operationId, customer }) => (
        <li key={id} className="wrap-anywhere">
          <p>
            {label && `${label}: `}
            <span className="font-medium">
              <Money cents={cents} />
            </span>{" "}
            {operationId ? (
              <RowLink quiet href={`/operations/${operationId}`}>
                {what}
              </RowLink>
            ) : (
              <span className="text-muted">{what}</span>
            )}
          </p>
          <p className="text-xs text-muted">
            <NzDate value={at} />
            {invoiceId && ` · Invoice ${invoiceId}`}
            {side === "ours" && ` · ${customer?.name ?? "No customer"}`}
          </p>
        </li>
      ))}
    </ul>
  );
}
