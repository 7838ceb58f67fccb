import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ActionButton } from "@/components/ui/form/action-button";
import { NzDate } from "@/components/ui/nz-date";
import type { SyncStanding } from "@/lib/portfolio/sync/list-syncs";
import { start } from "@/server/actions/portfolio/sync";
import { ListDialog } from "./list-dialog";
import { describeChecked, SyncProgress } from "./sync-progress";

/** Where one connection stands, with the ways to sync it. */
export function SyncCard({ standing, mayRun }: { standing: SyncStanding; mayRun: boolean }): ReactNode {
  const { connectionId, name, running, lastMended, needsList } = standing;
  const buttons = mayRun && (
    <>
      {needsList && <ListDialog connectionId={connectionId} primary={!lastMended} />}
      <ActionButton action={start} input={{ connectionId, reportOnly: true }}>
        Report only
      </ActionButton>
      <ActionButton
        variant={needsList && !lastMended ? "secondary" : "primary"}
        action={start}
        input={{ connectionId, reportOnly: false }}
      >
        {lastMended ? "Sync now" : needsList ? "Sync without a list" : "Run the first sync"}
      </ActionButton>
    </>
  );
  if (running) {
    return (
      <Card title={name}>
        <SyncProgress run={running} mayStop={mayRun} />
      </Card>
    );
  }
  if (!lastMended) {
    return (
      <Card title={name}>
        <EmptyState icon={RefreshCw} title="Bring in your portfolio" action={buttons}>
          {needsList
            ? "This registry cannot list your domains, so the first sync takes its list as a file. It copies each domain and its contacts, and proposes their customers. Each is set to renew, and nobody is charged."
            : "The first sync copies every domain and handle from the registry, and proposes their customers. Each domain keeps what it is set to do at expiry, and nobody is charged."}
        </EmptyState>
      </Card>
    );
  }
  return (
    <Card title={name}>
      <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
        <p className="text-muted">
          Last synced <NzDate value={lastMended.job.endedAt ?? lastMended.job.createdAt} time />, with{" "}
          {describeChecked(lastMended)}.
          {needsList && " A domain that came to you outside Rehita is found only from a list."}
        </p>
        <div className="flex flex-wrap gap-2">{buttons}</div>
      </div>
    </Card>
  );
}
