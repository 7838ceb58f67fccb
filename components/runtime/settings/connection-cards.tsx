import clsx from "clsx";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { ActionButton } from "@/components/ui/form/action-button";
import { formatDateTime } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";
import type { ConnectionView } from "@/lib/portfolio/connections/list-connections";
import { test } from "@/server/actions/portfolio/connections";
import { AddZoneDialog, CertificateDialog, EditConnectionDialog, StageKeyDialog } from "./connection-dialogs";
import { FaultNotice } from "./fault-notice";
import { KeyDetails } from "./key-details";
import { StagedKeySteps } from "./staged-key-steps";

function CheckNotice({ check, form, ourKey, heldOffSince }: ConnectionView): ReactNode {
  if (ourKey.status === "requested") {
    return (
      <Notice tone="warning" title="Waiting for a certificate">
        Download the request below, and send it to the registry. Then upload the certificate that comes back.
      </Notice>
    );
  }
  if (heldOffSince) {
    return (
      <Notice tone="danger" title={`Held off since ${formatDateTime(heldOffSince)}`}>
        <p>
          {check?.fault ? `${check.fault.message} ${check.fault.advice ?? ""}` : "The registry has stopped answering."}
        </p>
        <p>Nobody is kept waiting for it, and changes are kept. Rehita keeps checking, or you can test it now.</p>
      </Notice>
    );
  }
  if (!check) return <Notice tone="neutral" title="Not tested yet" />;
  const { checkedAt, downSince, fault } = check;
  if (downSince && fault) return <FaultNotice title={`Down since ${formatDateTime(downSince)}`} fault={fault} />;
  return (
    <Notice tone="success" title="Working">
      {form.key.accepted} on {formatDateTime(checkedAt)}.
    </Notice>
  );
}

export function ConnectionCards(props: { connection: ConnectionView; sandbox: boolean; now: Date }): ReactNode {
  const { connection, sandbox, now } = props;
  const { id: connectionId, revision, requestsPerSecond, form, ourKey, stagedKey, registryKeys, balance } = connection;
  const zones = connection.zones.map((zone) => `.${zone}`).join(", ");
  return (
    <div className="space-y-4 not-first:pt-6">
      <Card
        title={connection.name}
        description={`${zones} over ${connection.protocolLabel}`}
        actions={
          <>
            <ActionButton action={test} input={{ connectionId }}>
              Test the connection
            </ActionButton>
            {connection.learnsZones && <AddZoneDialog connectionId={connectionId} />}
            <EditConnectionDialog {...{ connectionId, revision, requestsPerSecond, form, sandbox }} />
          </>
        }
      >
        <div className="space-y-4">
          <CheckNotice {...connection} />
          <DescriptionList>
            {balance && (
              <Description term="Account balance">
                {formatCents(balance.cents)} <span className="text-muted">on {formatDateTime(balance.at)}</span>
              </Description>
            )}
            {Object.entries(connection.details).map(([term, value]) => (
              <Description key={term} term={term}>
                {value}
              </Description>
            ))}
            <Description term="Rate limit">{`${requestsPerSecond} a second`}</Description>
            <Description term="Billing time zone">{form.billingTimeZone}</Description>
          </DescriptionList>
        </div>
      </Card>
      <div className={clsx("grid gap-4", registryKeys.length > 0 && "xl:grid-cols-2")}>
        <Card
          title={`Our ${form.key.noun} for ${zones}`}
          description={form.key.purpose}
          actions={
            <>
              {ourKey.status === "requested" && (
                <CertificateDialog {...{ connectionId }} fingerprint={ourKey.fingerprint} />
              )}
              {!stagedKey && <StageKeyDialog connectionId={connectionId} form={form.key} />}
            </>
          }
        >
          <KeyDetails facts={ourKey} now={now} exportable />
        </Card>
        {registryKeys.length > 0 && (
          <Card title={`The registry’s keys for ${zones}`} description="A reply counts only if one of them signed it.">
            <div className="divide-y *:py-4 *:first:pt-0 *:last:pb-0">
              {registryKeys.map((key) => (
                <KeyDetails key={key.fingerprint} facts={key} now={now} />
              ))}
            </div>
          </Card>
        )}
      </div>
      {stagedKey && (
        <Card title={`Staged key for ${zones}`} description="Not in use yet. The registry must accept it first.">
          <KeyDetails facts={stagedKey} now={now} exportable />
          <StagedKeySteps
            key={stagedKey.fingerprint}
            staged={{ connectionId, fingerprint: stagedKey.fingerprint }}
            sandbox={sandbox}
            noun={form.key.noun}
            requested={stagedKey.status === "requested"}
          />
        </Card>
      )}
    </div>
  );
}
