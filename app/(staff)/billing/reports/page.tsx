import { Download } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { MoneyChart, type Series } from "@/components/accounts/books/money-chart";
import { monthName } from "@/components/runtime/home/month-axis";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatDate } from "@/components/ui/format-date";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { type Column, Table } from "@/components/ui/table";
import { nzDate } from "@/lib/platform/calendar";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { formatCents } from "@/lib/platform/money";
import { shiftMonth, typedMonth } from "@/lib/platform/months";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import {
  costsKnownUntil,
  type MonthMargin,
  type MonthToCome,
  reportChargesToCome,
  reportMargins,
} from "@/lib/reconciliation/reports/reports";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Reports" };

const marginSeries: Series<MonthMargin>[] = [
  { label: "Revenue", cents: (row) => row.revenueCents, colour: "text-info" },
  { label: "Cost", cents: (row) => row.costCents, colour: "text-control" },
  { label: "Margin", cents: (row) => row.marginCents ?? 0, colour: "text-accent" },
];
const toComeSeries: Series<MonthToCome>[] = [{ label: "Cost", cents: (row) => row.cents, colour: "text-control" }];

const monthColumn: Column<{ month: string }> = { header: "Month", cell: ({ month }) => monthName(month) };

const marginColumn: Column<MonthMargin> = {
  header: "Margin",
  align: "right",
  cell: ({ marginCents }) =>
    marginCents === null ? <span className="text-muted">Not known</span> : <Money cents={marginCents} />,
};

function amountColumns<Row>(series: Series<Row>[]): Column<Row>[] {
  return series.map(({ label, cents }) => ({
    header: label,
    align: "right",
    cell: (row) => <Money cents={cents(row)} />,
  }));
}

function sum<Row>(rows: Row[], of: (row: Row) => number): number {
  return rows.reduce((total, row) => total + of(row), 0);
}

function CsvLink({ report, to }: { report: string; to?: string }): ReactNode {
  return (
    <ButtonLink size="sm" href={href(`/api/billing/reports/${report}`, { to })} download icon={Download}>
      Export
    </ButtonLink>
  );
}

export default async function ReportsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("billing:read");
  const portal = getPortal();
  const thisMonth = nzDate(await portal.clock.now()).slice(0, 7);
  const to = typedMonth.safeParse((await readQuery(searchParams)).to).data ?? thisMonth;
  const [margins, toCome, knownUntil] = await Promise.all([
    reportMargins(portal, to),
    reportChargesToCome(portal),
    costsKnownUntil(portal),
  ]);
  const whole = margins.filter(({ marginCents }) => marginCents !== null);
  const lacking = margins.length - whole.length;
  const [revenue, cost, margin] = marginSeries.map(({ cents }) => formatCents(sum(whole, cents)));
  const unpriced = sum(toCome, (row) => row.unpriced);
  const shifted = (months: number): string => href("/billing/reports", { to: shiftMonth(to, months) });

  return (
    <>
      <PageHeader
        title="Reports"
        description={`All without GST.${knownUntil ? ` The registry’s charges are known up to ${formatDate(knownUntil)}.` : ""}`}
      />
      <div className="space-y-4">
        {lacking > 0 && (
          <Notice tone="warning">
            The registry’s charges have not been fetched or imported for {spellCount(lacking, "month")}. The totals
            leave out any month whose margin is not known.
          </Notice>
        )}
        <Card
          flush
          title="Revenue, cost and margin"
          description={`In the year to ${monthName(to)}, ${revenue} less ${cost} left ${margin}.`}
          actions={
            <>
              <ButtonLink size="sm" variant="ghost" href={shifted(-12)}>
                Year before
              </ButtonLink>
              {to < thisMonth && (
                <ButtonLink size="sm" variant="ghost" href={shifted(12)}>
                  Year after
                </ButtonLink>
              )}
              <CsvLink report="margins" to={to} />
            </>
          }
        >
          <MoneyChart title="Revenue, cost and margin" months={margins} series={marginSeries} />
          <Table<MonthMargin>
            label="Revenue, cost and margin"
            rows={margins}
            rowKey={({ month }) => month}
            columns={[monthColumn, ...amountColumns(marginSeries.slice(0, 2)), marginColumn]}
          />
        </Card>
        <Card
          flush
          title="The registry’s charges to come"
          description={`${formatCents(sum(toCome, (row) => row.cents))} over the next 12 months, for the domains that are set to renew, at the wholesale prices.${unpriced > 0 ? ` It leaves out ${spellCount(unpriced, "renewal")} with no wholesale price.` : ""}`}
          actions={<CsvLink report="charges-to-come" />}
        >
          <MoneyChart title="The registry’s charges to come" months={toCome} series={toComeSeries} />
          <Table<MonthToCome>
            label="The registry’s charges to come"
            rows={toCome}
            rowKey={({ month }) => month}
            columns={[
              monthColumn,
              { header: "Renewals", align: "right", cell: ({ renewals }) => spellNumber(renewals) },
              ...amountColumns(toComeSeries),
            ]}
          />
        </Card>
      </div>
    </>
  );
}
