import { ScrollText } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AuditTable } from "@/components/office/audit/audit-table";
import { kindOptions } from "@/components/office/audit/kind-options";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { Filters } from "@/components/ui/filters";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { describeSubjects } from "@/lib/office/audit/describe-subjects";
import { listAuditChoices } from "@/lib/office/audit/list-audit-choices";
import { auditListQuery, listAuditEntries } from "@/lib/office/audit/list-audit-entries";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Audit log" };

export default async function AuditPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("portal:read");
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const query = auditListQuery.parse(given);
  const { subject, from, to } = query;
  const [page, { people, events }] = await Promise.all([listAuditEntries(portal, query), listAuditChoices(portal)]);
  const about = subject && (await fromDatabase(describeSubjects, [subject]))(subject);
  const link = (changes: Query): string => href("/audit", { ...given, after: null, before: null, ...changes });
  const empty = Object.values(given).some(Boolean) ? (
    <EmptyState
      icon={ScrollText}
      title="No entries match"
      action={<ButtonLink href="/audit">Clear the filters</ButtonLink>}
    >
      {from && to && from > to && "The first date is after the last."}
    </EmptyState>
  ) : (
    <EmptyState icon={ScrollText} title="Nothing has happened yet" />
  );

  return (
    <>
      <PageHeader
        title="Audit log"
        description={
          about
            ? `Only entries about ${about.label}.`
            : "Who changed what, and when. Nobody can alter or remove an entry."
        }
        actions={
          <>
            <ExportButton list="audit" />
            {about && <ButtonLink href={link({ subject: null })}>Show every subject</ButtonLink>}
          </>
        }
      />
      <Filters
        searchLabel="Search the log"
        selects={[
          {
            name: "who",
            label: "Who",
            options: [{ value: "", label: "Anyone" }, ...people.map((value) => ({ value, label: value }))],
          },
          { name: "kind", label: "Kind", options: kindOptions(events) },
        ]}
        dated
      />
      <Card flush>
        <Paged page={page} noun="entry" plural="entries" link={link} newestFirst empty={empty}>
          <AuditTable entries={page.rows} />
        </Paged>
      </Card>
    </>
  );
}
