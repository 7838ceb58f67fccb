import { ChevronLeft, ChevronRight, Download } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BridgeTable } from "@/components/reconciliation/matching/bridge-table";
import { CaseList } from "@/components/reconciliation/matching/case-list";
import { CloseMonthDialog } from "@/components/reconciliation/matching/close-month-dialog";
import { FetchButton } from "@/components/reconciliation/matching/fetch-button";
import { FetchFailure, LastFetched } from "@/components/reconciliation/matching/fetch-standing";
import { InvoiceTotalCard } from "@/components/reconciliation/matching/invoice-total-card";
import { periodHref } from "@/components/reconciliation/matching/period-href";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { can } from "@/lib/office/access/permissions";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { shiftMonth, spellMonth } from "@/lib/platform/months";
import { spellCount } from "@/lib/platform/spell-count";
import { listCases } from "@/lib/reconciliation/matching/list-cases";
import { type Period, periodKey, spellPeriod } from "@/lib/reconciliation/matching/period";
import type { StepTotal } from "@/lib/reconciliation/matching/read-bridge";
import { readReconciliation, type Reconciliation } from "@/lib/reconciliation/matching/read-reconciliation";
import { needsPerson, steps } from "@/lib/reconciliation/matching/steps";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";
import { chosenPeriod } from "./chosen-period";

export const metadata: Metadata = { title: "Reconcile" };

export default async function ReconcilePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  const [portal, query] = [getPortal(), await readQuery(searchParams)];
  const period = await chosenPeriod(portal, query);
  const found = await readReconciliation(portal, period);
  const { ledger, bridge, closed, comparison, invoices, obstacle } = found;
  const { connectionId, month } = period;
  const mayWrite = can(role, "billing:write") && !closed;
  const shown =
    bridge.steps.find(({ step }) => step === query.step) ??
    bridge.steps.find(({ step, unresolved }) => needsPerson(step) && unresolved > 0);

  return (
    <>
      <PageHeader
        title={spellPeriod(period)}
        back={{ href: "/billing", label: "All months" }}
        badges={month && <Badge tone={closed ? "success" : "neutral"}>{closed ? "Closed" : "Open"}</Badge>}
        description={
          <>
            {ledger.name}
            {month && `, cut in ${ledger.timeZone} time`}. {!closed && <LastFetched ledger={ledger} />}
          </>
        }
        actions={
          <>
            {month &&
              [-1, 1].map((by) => (
                <ButtonLink
                  key={by}
                  href={periodHref({ connectionId, month: shiftMonth(month, by) })}
                  icon={by < 0 ? ChevronLeft : ChevronRight}
                  aria-label={spellMonth(shiftMonth(month, by))}
                  title={spellMonth(shiftMonth(month, by))}
                />
              ))}
            {mayWrite && <FetchButton input={period} fetches={ledger.fetches} />}
            {mayWrite && month && !obstacle && <CloseMonthDialog {...{ connectionId, month, bridge, comparison }} />}
            {closed && (
              <ButtonLink variant="primary" icon={Download} href="/billing/export">
                Export to Xero
              </ButtonLink>
            )}
          </>
        }
      />
      <div className="space-y-4">
        {!closed && <FetchFailure ledger={ledger} />}
        <Standing {...found} />
        <div className="grid items-start gap-4 xl:grid-cols-[minmax(0,1fr)_20rem]">
          <Card
            flush
            title="From the registry’s total to yours"
            description="Without GST. Choose a step to see its lines."
          >
            <BridgeTable period={period} bridge={bridge} shown={shown?.step} />
          </Card>
          <InvoiceTotalCard key={periodKey(period)} {...{ period, comparison, invoices, mayWrite }} />
        </div>
        {shown && <Lines {...{ period, shown, query, mayWrite }} />}
      </div>
      {bridge.isBehind && <LiveRefresh seconds={5} />}
    </>
  );
}

function Standing({ bridge: { exceptions, isBehind, steps }, closed, obstacle }: Reconciliation): ReactNode {
  if (closed) {
    return (
      <Notice tone="success" title="This month is closed">
        <p>
          {closed.closedBy} closed it on <NzDate value={closed.closedAt} />. Whatever arrives for it now shows in the
          next open month.
        </p>
      </Notice>
    );
  }
  if (isBehind) return <Notice busy title="New lines are being matched, and are not in these totals yet" />;
  if (exceptions > 0) {
    return (
      <Notice tone="warning" title={`${spellCount(exceptions, "exception needs", "exceptions need")} a person`}>
        <p>Open each marked step, and charge, credit, match or write off its lines.</p>
      </Notice>
    );
  }
  if (obstacle) return <Notice title="No exception needs a person so far">{obstacle}</Notice>;
  return steps.length > 0 ? (
    <Notice tone="success" title="Every line is explained" />
  ) : (
    <Notice title="There are no lines" />
  );
}

interface LinesProps {
  period: Period;
  shown: StepTotal;
  query: Record<string, string | undefined>;
  mayWrite: boolean;
}

async function Lines({ period, shown: { step, cases, unresolved }, query, mayWrite }: LinesProps): Promise<ReactNode> {
  const page = await fromDatabase(listCases, period, step, pageQuery.parse(query));
  return (
    <div id="lines" className="scroll-mt-20">
      <Card flush title={steps[step].label} description={steps[step].meaning}>
        <CaseList key={`${periodKey(period)} ${step}`} {...{ period, step, unresolved, mayWrite }} rows={page.rows} />
        <Pager
          summary={spellCount(cases, "item")}
          previous={page.previous && `${periodHref(period, { step, before: page.previous })}#lines`}
          next={page.next && `${periodHref(period, { step, after: page.next })}#lines`}
        />
      </Card>
    </div>
  );
}
