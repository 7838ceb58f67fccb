import { Globe, History } from "lucide-react";
import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { unescape } from "node:querystring";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { AuditTable } from "@/components/office/audit/audit-table";
import { DeleteHandleDialog } from "@/components/portfolio/handles/delete-handle-dialog";
import { EditHandleDialog } from "@/components/portfolio/handles/edit-handle-dialog";
import { HandleWrite } from "@/components/portfolio/handles/handle-write";
import { TouchedDomainsTable } from "@/components/portfolio/handles/handles-table";
import { ContactDetails } from "@/components/registry/contacts/contact-details";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { EmptyState } from "@/components/ui/empty-state";
import { TextLink } from "@/components/ui/link";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/office/access/permissions";
import { listAuditEntries } from "@/lib/office/audit/list-audit-entries";
import { href, type Query, readQuery } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { getHandle } from "@/lib/portfolio/handles/get-handle";
import { listTouchedDomains } from "@/lib/portfolio/handles/handle-use";
import { listHandleHomes } from "@/lib/portfolio/handles/list-handle-homes";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export async function generateMetadata({ params }: PageInput<"handleId">): Promise<Metadata> {
  return { title: `Handle ${unescape((await params).handleId)}` };
}

export default async function HandlePage({ params, searchParams }: PageInput<"handleId">): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const handle = await getHandle(portal, unescape((await params).handleId));
  if (!handle) notFound();
  const { handleId, contact, customer, changedAt, use, underWay } = handle;
  const homes = await fromDatabase(listHandleHomes);
  const given = await readQuery(searchParams);
  const paging = pageQuery.parse(given);
  const tab = given.tab === "history" ? "history" : undefined;
  const link = (changes: Query): string => href(`/handles/${encodeURIComponent(handleId)}`, { tab, ...changes });
  const history = tab && (await listAuditEntries(portal, { ...paging, subject: `handle:${handleId}` }));
  const domains = !tab && (await fromDatabase(listTouchedDomains, handle, paging));

  return (
    <>
      <PageHeader
        back={{ href: "/handles", label: "Handles" }}
        title={handleId}
        badges={contact.privacy && <Badge tone="info">Private</Badge>}
        actions={
          can(role, "handles:write") && (
            <>
              <DeleteHandleDialog handle={handle} />
              <EditHandleDialog handle={handle} />
            </>
          )
        }
      />
      <div className="mb-6 space-y-4">
        {underWay && <HandleWrite key={underWay.id} first={underWay} />}
        <div className="grid gap-4 md:grid-cols-2">
          <Card title="Contact">
            <ContactDetails contact={contact} />
          </Card>
          <Card title="Record">
            <DescriptionList>
              <Description term="Customer">
                {customer ? <TextLink href={`/customers/${customer.id}`}>{customer.name}</TextLink> : "None"}
              </Description>
              <Description term="Registry">
                {homes.length > 1 && homes.find((home) => home.connectionId === handle.connectionId)?.label}
              </Description>
              <Description term="Privacy">
                {handle.policy?.privacy === "domain"
                  ? "Set on each domain"
                  : contact.privacy
                    ? "On: Whois withholds the phone and address"
                    : "Off: Whois shows every detail"}
              </Description>
              <Description term="Last changed">{changedAt && <NzDate value={changedAt} time />}</Description>
            </DescriptionList>
          </Card>
        </div>
      </div>
      <Tabs
        label="Its records"
        tabs={[
          { label: "Domains", count: use.domains, href: link({ tab: null }), current: !tab },
          { label: "History", href: link({ tab: "history" }), current: Boolean(tab) },
        ]}
      />
      <Card flush>
        {domains && (
          <Paged
            page={domains}
            noun="domain"
            link={link}
            empty={<EmptyState icon={Globe} title="No domain uses this handle" />}
          >
            <TouchedDomainsTable domains={domains.rows} />
          </Paged>
        )}
        {history && (
          <Paged
            page={history}
            noun="entry"
            plural="entries"
            link={link}
            newestFirst
            empty={<EmptyState icon={History} title="It has not been changed from here" />}
          >
            <AuditTable entries={history.rows} hideSubject />
          </Paged>
        )}
      </Card>
    </>
  );
}
