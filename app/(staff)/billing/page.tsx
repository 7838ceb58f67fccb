import { Scale } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { FetchButton } from "@/components/reconciliation/matching/fetch-button";
import { FetchFailure, LastFetched } from "@/components/reconciliation/matching/fetch-standing";
import { MonthsTable, RegistryInvoicesTable } from "@/components/reconciliation/matching/period-tables";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { type Ledger, listLedgers } from "@/lib/reconciliation/matching/period";
import { listMonths, listRegistryInvoices } from "@/lib/reconciliation/matching/read-reconciliation";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Billing" };

export default async function BillingPage(): Promise<ReactNode> {
  const { role } = await requireStaff("billing:read");
  const ledgers = await fromDatabase(listLedgers);
  return (
    <>
      <PageHeader
        title="Billing"
        description="What the registry billed you, against what your customers were charged. Amounts are without GST."
      />
      <div className="space-y-4">
        {ledgers.length === 0 && <NoRegistry />}
        {ledgers.map((ledger) => (
          <Account key={ledger.connectionId} ledger={ledger} mayWrite={can(role, "billing:write")} />
        ))}
      </div>
    </>
  );
}

async function Account({ ledger, mayWrite }: { ledger: Ledger; mayWrite: boolean }): Promise<ReactNode> {
  const portal = getPortal();
  const { connectionId, name } = ledger;
  const [months, invoices] = await Promise.all([
    listMonths(portal, ledger),
    fromDatabase(listRegistryInvoices, connectionId),
  ]);
  return (
    <>
      <FetchFailure ledger={ledger} />
      <Card
        flush
        title={name}
        description={<LastFetched ledger={ledger} />}
        actions={mayWrite && <FetchButton input={{ connectionId }} fetches={ledger.fetches} />}
      >
        {months.length > 0 ? (
          <MonthsTable connectionId={connectionId} months={months} />
        ) : (
          <EmptyState icon={Scale} title="Nothing to reconcile yet">
            Months appear here once a customer is charged, or the registry’s charges are fetched or imported.
          </EmptyState>
        )}
      </Card>
      {invoices.length > 0 && (
        <Card
          flush
          title={`Invoices from ${name}`}
          description="Each can be reconciled on its own, whatever months it spans."
        >
          <RegistryInvoicesTable connectionId={connectionId} invoices={invoices} />
        </Card>
      )}
    </>
  );
}
