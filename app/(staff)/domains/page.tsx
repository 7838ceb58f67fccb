import { Globe, Plus, SearchX } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Selection } from "@/components/bulk/actions/selection";
import { DomainFilters } from "@/components/portfolio/domains/domain-filters";
import { DomainsTable } from "@/components/portfolio/domains/domains-table";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { domainFilter, domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Domains" };

export default async function DomainsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const query = domainListQuery.parse(given);
  const [page, zones, customer, now] = await Promise.all([
    listDomains(portal, query),
    fromDatabase(servedZones),
    getCustomerSummary(portal, query.customer ?? ""),
    portal.clock.now(),
  ]);
  const filter = domainFilter.parse(given);
  const link = (changes: Query): string => href("/domains", { ...given, after: null, before: null, ...changes });
  const whose =
    query.customer && (customer ? `Only the domains of ${customer.name}.` : "Only domains with no customer.");

  if (zones.length === 0) {
    return (
      <>
        <PageHeader title="Domains" />
        <NoRegistry />
      </>
    );
  }
  return (
    <>
      <PageHeader
        title="Domains"
        description={
          query.releasedWithin
            ? `Only domains due for release within ${spellCount(query.releasedWithin, "day")}.`
            : query.cancelledFor
              ? `Only domains cancelled at least ${spellCount(query.cancelledFor, "day")} ago.`
              : whose
        }
        actions={
          <>
            {whose && <ButtonLink href={link({ customer: null })}>Show every customer’s</ButtonLink>}
            <ExportButton list="domains" />
            {can(role, "domains:write") && (
              <ButtonLink href="/find" variant="primary" icon={Plus}>
                Register a domain
              </ButtonLink>
            )}
          </>
        }
      />
      <DomainFilters policies={zones.map(({ policy }) => policy)} />
      <Selection
        key={href("", filter)}
        names={page.rows.map(({ name }) => name)}
        filter={filter}
        total={page.total}
        offersPrivacy={zones.some(({ policy }) => policy.privacy !== "none")}
      >
        <Card flush>
          {page.rows.length > 0 ? (
            <>
              <DomainsTable
                domains={page.rows}
                now={now}
                selectable={can(role, "domains:write")}
                sorting={{
                  key: query.sort,
                  direction: query.direction,
                  href: (sort, direction) => link({ sort, direction }),
                }}
              />
              <ListPager page={page} noun="domain" link={link} />
            </>
          ) : (
            <NoDomains filtered={Object.values(given).some(Boolean)} search={query.q?.trim()} />
          )}
        </Card>
      </Selection>
    </>
  );
}

function NoDomains({ filtered, search }: { filtered: boolean; search: string | undefined }): ReactNode {
  if (!filtered) {
    return (
      <EmptyState icon={Globe} title="No domains yet" action={<ButtonLink href="/find">Find a name</ButtonLink>}>
        Each domain that you register or transfer in is listed here.
      </EmptyState>
    );
  }
  const actions = (
    <>
      <ButtonLink href="/domains">Clear the filters</ButtonLink>
      {search && <ButtonLink href={href("/find", { q: search })}>Look for it at the registry</ButtonLink>}
    </>
  );
  return (
    <div role="status">
      <EmptyState icon={SearchX} title="No domains match" action={actions} />
    </div>
  );
}
