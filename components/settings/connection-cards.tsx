import type { ReactNode } from "react";
import { test } from "@/app/(staff)/settings/connections/actions";
import { ActionButton } from "@/components/form/action-button";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { formatDateTime } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import type { ConnectionView } from "@/lib/connections/list-connections";
import { EditConnectionDialog, StageKeyDialog } from "./connection-dialogs";
import { FaultNotice } from "./fault-notice";
import { KeyDetails } from "./key-details";
import { StagedKeySteps } from "./staged-key-steps";

function CheckNotice({ check }: Pick<ConnectionView, "check">): ReactNode {
  if (!check) return <Notice tone="neutral" title="Not tested yet" />;
  const { checkedAt, downSince, fault } = check;
  if (downSince && fault) return <FaultNotice title={`Down since ${formatDateTime(downSince)}`} fault={fault} />;
  return (
    <Notice tone="success" title="Working">
      The registry accepted our signature, and we accepted theirs, on {formatDateTime(checkedAt)}.
    </Notice>
  );
}

export function ConnectionCards(props: { connection: ConnectionView; sandbox: boolean; now: Date }): ReactNode {
  const { connection, sandbox, now } = props;
  const { id: connectionId, revision, requestsPerSecond, form, stagedKey } = connection;
  return (
    <>
      <Card
        title={connection.name}
        description={`${connection.zones.map((zone) => `.${zone}`).join(", ")} over ${connection.protocolLabel}`}
        actions={
          <>
            <ActionButton action={test} input={{ connectionId }}>
              Test the connection
            </ActionButton>
            <EditConnectionDialog {...{ connectionId, revision, requestsPerSecond, form, sandbox }} />
          </>
        }
      >
        <div className="space-y-4">
          <CheckNotice check={connection.check} />
          <DescriptionList>
            {Object.entries(connection.details).map(([term, value]) => (
              <Description key={term} term={term}>
                {value}
              </Description>
            ))}
            <Description term="Rate limit">{`${requestsPerSecond} a second`}</Description>
          </DescriptionList>
        </div>
      </Card>
      <div className="grid gap-4 xl:grid-cols-2">
        <Card
          title="Our key"
          description="It signs each request. Its private half cannot be read back."
          actions={!stagedKey && <StageKeyDialog connectionId={connectionId} />}
        >
          <KeyDetails facts={connection.ourKey} now={now} exportable />
        </Card>
        <Card title="The registry’s keys" description="A reply counts only if one of them signed it.">
          <div className="divide-y *:py-4 *:first:pt-0 *:last:pb-0">
            {connection.registryKeys.map((key) => (
              <KeyDetails key={key.fingerprint} facts={key} now={now} />
            ))}
          </div>
        </Card>
      </div>
      {stagedKey && (
        <Card title="Staged key" description="Not in use yet. Only the registry can add a key to your account.">
          <KeyDetails facts={stagedKey} now={now} exportable />
          <StagedKeySteps
            key={stagedKey.fingerprint}
            staged={{ connectionId, fingerprint: stagedKey.fingerprint }}
            sandbox={sandbox}
          />
        </Card>
      )}
    </>
  );
}
