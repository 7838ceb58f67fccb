import { ListChecks } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { OperationsTable } from "@/components/registry/operations/operations-table";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { listOperations, operationListQuery } from "@/lib/registry/operations/list-operations";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Operations" };

export default async function OperationsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("portal:read");
  const portal = getPortal();
  const query = operationListQuery.parse(await readQuery(searchParams));
  const { state, subject } = query;
  const [page, open, review] = await Promise.all([
    listOperations(portal, query),
    listOperations(portal, { subject, state: "open" }),
    listOperations(portal, { subject, state: "review" }),
  ]);
  const link = (changes: Query): string => href("/operations", { state, subject, ...changes });
  const views = [
    { label: "All", state: undefined, empty: "No operations yet" },
    { label: "Open", state: "open", count: open.total, empty: "Nothing is waiting on the registry" },
    { label: "Needs review", state: "review", count: review.total, empty: "Nothing needs review" },
    { label: "Done", state: "done", empty: "Nothing has been done yet" },
    { label: "Not done", state: "refused", empty: "Nothing has been refused" },
  ];

  return (
    <>
      <PageHeader
        title="Operations"
        description={
          subject
            ? `Every write for ${unicodeOf(subject.replace(/^\w+:/, ""))}.`
            : "Every write to the registry, and what became of it."
        }
        actions={
          <>
            <ExportButton list="operations" />
            {subject && <ButtonLink href={link({ subject: null })}>Show all</ButtonLink>}
          </>
        }
      />
      <Tabs
        label="State"
        tabs={views.map((view) => ({
          ...view,
          href: link({ state: view.state }),
          current: view.state === state,
        }))}
      />
      <Card flush>
        {page.rows.length === 0 ? (
          <EmptyState
            icon={ListChecks}
            title={views.find((view) => view.state === state)?.empty ?? "No operations match"}
          >
            Each registration, renewal and transfer is recorded here before it is sent.
          </EmptyState>
        ) : (
          <>
            <OperationsTable operations={page.rows} />
            <ListPager page={page} noun="operation" link={link} newestFirst />
          </>
        )}
      </Card>
      {open.total > review.total && <LiveRefresh />}
    </>
  );
}
