import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { start } from "@/app/(staff)/sync/actions";
import { ActionButton } from "@/components/form/action-button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { NzDate } from "@/components/ui/nz-date";
import type { SyncStanding } from "@/lib/sync/list-syncs";
import { describeChecked, SyncProgress } from "./sync-progress";

/** Where one connection stands, with the ways to sync it. */
export function SyncCard({ standing, mayRun }: { standing: SyncStanding; mayRun: boolean }): ReactNode {
  const { connectionId, name, running, lastMended } = standing;
  const buttons = mayRun && (
    <>
      <ActionButton action={start} input={{ connectionId, reportOnly: true }}>
        Report only
      </ActionButton>
      <ActionButton variant="primary" action={start} input={{ connectionId, reportOnly: false }}>
        {lastMended ? "Sync now" : "Run the first sync"}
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
          The first sync copies every domain and handle from the registry, and proposes their customers. Each domain
          keeps what it is set to do at expiry, and nobody is charged.
        </EmptyState>
      </Card>
    );
  }
  return (
    <Card title={name}>
      <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
        <p className="text-muted">
          Last synced <NzDate value={lastMended.finishedAt ?? lastMended.startedAt} time />, with{" "}
          {describeChecked(lastMended)}.
        </p>
        <div className="flex flex-wrap gap-2">{buttons}</div>
      </div>
    </Card>
  );
}
