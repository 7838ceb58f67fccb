import { UserCheck } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ProposalList } from "@/components/portfolio/sync/proposal-list";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ConfirmAllButton } from "@/components/ui/form/confirm-all-button";
import { PageHeader } from "@/components/ui/page-header";
import { Pager } from "@/components/ui/pager";
import { can } from "@/lib/office/access/permissions";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { countProposals, listProposals } from "@/lib/portfolio/sync/propose-customers";
import { acceptAll } from "@/server/actions/portfolio/sync";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Proposed customers" };

export default async function ProposalsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const { after } = await readQuery(searchParams);
  const [page, { proposals, domains }] = await Promise.all([listProposals(portal, after), countProposals(portal)]);
  const mayAccept = can(role, "domains:write");
  const summary = `${spellCount(proposals, "proposal")}, with ${spellCount(domains, "domain")}`;

  return (
    <>
      <PageHeader
        back={{ href: "/sync", label: "Sync" }}
        title="Proposed customers"
        description="Domains with no customer, grouped by their reference at the registry or, where they have none, by their registrant."
        actions={
          mayAccept &&
          proposals > 1 && (
            <ConfirmAllButton
              primary
              label="Accept all"
              title={`Accept ${summary}?`}
              description="Each becomes a customer, or joins the one it matches. A proposal whose reference belongs to a different customer stays here for you to decide. Nothing is sent to the registry."
              confirm="Accept them all"
              action={acceptAll}
              input={{}}
            />
          )
        }
      />
      <Card flush>
        {proposals === 0 ? (
          <EmptyState icon={UserCheck} title="No customers to propose">
            When a sync brings in domains that have no customer, they are listed here.
          </EmptyState>
        ) : (
          <>
            <ProposalList proposals={page.rows} mayAccept={mayAccept} />
            <Pager
              summary={summary}
              previousLabel="First"
              previous={after && "/sync/customers"}
              next={page.next && href("/sync/customers", { after: page.next })}
            />
          </>
        )}
      </Card>
    </>
  );
}
