import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ChargesTable } from "@/components/accounts/billing/charges-table";
import { EvidenceCard } from "@/components/registry/operations/evidence-card";
import { IssuedCode } from "@/components/registry/operations/issued-code";
import { OperationActions } from "@/components/registry/operations/operation-actions";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { OperationBadge } from "@/components/registry/operations/operation-state";
import { OperationsTable } from "@/components/registry/operations/operations-table";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { TextLink } from "@/components/ui/link";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { getOperationDetail } from "@/lib/registry/operations/get-operation";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Operation" };

export default async function OperationPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const detail = await getOperationDetail(getPortal(), (await params).id);
  if (!detail) notFound();
  const { evidence, pruned, charges, waitingFor, ifWithdrawn, ...operation } = detail;
  const { id, domainName, settledAt } = operation;
  const zone = zoneOfName(await fromDatabase(servedZones), domainName ?? "");

  return (
    <>
      <PageHeader
        back={{ href: "/operations", label: "Operations" }}
        title={operation.summary}
        badges={<OperationBadge state={operation.state} fault={operation.fault} />}
      />
      <div className="space-y-4">
        <OperationNotice
          operation={operation}
          linked={false}
          doneTitle="The registry has done this"
          actions={
            operation.open &&
            can(role, "operations:settle") && <OperationActions operation={operation} ifWithdrawn={ifWithdrawn} />
          }
        >
          {operation.expiresAt && (
            <p>
              It gave the expiry as <NzDate value={operation.expiresAt} time />.
            </p>
          )}
        </OperationNotice>
        {can(role, "domains:write") && (
          <IssuedCode label={zone?.policy.transferCode.label} operationId={operation.hasCodeToShow ? id : undefined} />
        )}
        {waitingFor.length > 0 && (
          <Card flush title="Waiting for" description="These must end first.">
            <OperationsTable operations={waitingFor} />
          </Card>
        )}
        <Card title="Details">
          <DescriptionList>
            <Description term="Domain">
              {domainName && <TextLink href={`/domains/${domainName}`}>{unicodeOf(domainName)}</TextLink>}
            </Description>
            <Description term="Handle">{operation.handleId}</Description>
            <Description term="Asked by">{operation.actorName}</Description>
            <Description term="Asked">
              <NzDate value={operation.createdAt} time />
            </Description>
            <Description term="Ended">{settledAt && <NzDate value={settledAt} time />}</Description>
            <Description term="Tries">{operation.attempts > 1 && operation.attempts}</Description>
            <Description term="Action id">
              <code className="text-[0.8125rem]">{operation.actionId}</code>
            </Description>
          </DescriptionList>
        </Card>
        {charges.length > 0 && (
          <Card flush title="Charged to the customer">
            <ChargesTable charges={charges} />
          </Card>
        )}
        <EvidenceCard evidence={evidence} pruned={pruned} />
      </div>
      {operation.open && <LiveRefresh />}
    </>
  );
}
