import { Contact, Globe, History, Receipt } from "lucide-react";
import type { ReactNode } from "react";
import { CustomerChargesTable, CustomerDomainsTable } from "@/components/accounts/customers/holdings-tables";
import { AuditTable } from "@/components/office/audit/audit-table";
import { HandlesTable } from "@/components/portfolio/handles/handles-table";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Paged } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { href, type Query } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { type CustomerDetail, listCustomerCharges, listCustomerHistory } from "@/lib/portfolio/customers/get-customer";
import { domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { listHandles } from "@/lib/portfolio/handles/list-handles";
import { getPortal } from "@/server/portal";

interface Props {
  customer: CustomerDetail;
  given: Record<string, string | undefined>;
}

export async function CustomerLists({ customer: { id, holdings }, given }: Props): Promise<ReactNode> {
  const portal = getPortal();
  const paging = pageQuery.parse(given);
  const views = [
    { tab: undefined, label: "Domains", count: holdings.domains + holdings.formerDomains },
    { tab: "handles", label: "Handles", count: holdings.handles },
    { tab: "charges", label: "Charges", count: holdings.charges },
    { tab: "history", label: "History" },
  ];
  const tab = views.find((view) => view.tab === given.tab)?.tab;
  const link = (changes: Query): string => href(`/customers/${id}`, { tab, ...changes });

  async function list(): Promise<ReactNode> {
    if (tab === "handles") {
      const page = await listHandles(portal, { ...paging, customer: id });
      const empty = (
        <EmptyState icon={Contact} title="No handles">
          One is made when you register a domain for them.
        </EmptyState>
      );
      return (
        <Paged page={page} noun="handle" link={link} empty={empty}>
          <HandlesTable handles={page.rows} hideCustomer />
        </Paged>
      );
    }
    if (tab === "charges") {
      const page = await listCustomerCharges(portal, id, paging);
      return (
        <Paged
          page={page}
          noun="charge"
          link={link}
          newestFirst
          empty={<EmptyState icon={Receipt} title="Nothing has been charged" />}
        >
          <CustomerChargesTable charges={page.rows} />
        </Paged>
      );
    }
    if (tab === "history") {
      const page = await listCustomerHistory(portal, id, paging);
      return (
        <Paged
          page={page}
          noun="entry"
          plural="entries"
          link={link}
          newestFirst
          empty={<EmptyState icon={History} title="Nothing has happened yet" />}
        >
          <AuditTable entries={page.rows} />
        </Paged>
      );
    }
    const page = await listDomains(portal, domainListQuery.parse({ ...paging, customer: id, status: "all" }));
    const empty = (
      <EmptyState icon={Globe} title="No domains" action={<ButtonLink href="/find">Find a name</ButtonLink>} />
    );
    return (
      <Paged page={page} noun="domain" link={link} empty={empty}>
        <CustomerDomainsTable domains={page.rows} now={await portal.clock.now()} />
      </Paged>
    );
  }

  return (
    <>
      <Tabs
        label="Their records"
        tabs={views.map((view) => ({ ...view, href: link({ tab: view.tab }), current: view.tab === tab }))}
      />
      <Card flush>{await list()}</Card>
    </>
  );
}
