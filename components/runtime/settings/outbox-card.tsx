import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { ActionButton } from "@/components/ui/form/action-button";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { NzDate } from "@/components/ui/nz-date";
import type { CallCounts, CallStanding } from "@/lib/platform/outbox/calls";
import { spellCount } from "@/lib/platform/spell-count";
import { sendTest, settleMail } from "@/server/actions/channels/self-service";

interface Props {
  /** Where mail goes, as a sentence. */
  route: string;
  counts: CallCounts;
  troubled: CallStanding[];
  canTest: boolean;
  canSettle: boolean;
}

export function OutboxCard({ route, counts, troubled, canTest, canSettle }: Props): ReactNode {
  const { failed, delayed, waiting } = counts;
  const standing = [
    waiting > 0 && `${spellCount(waiting, "mail")} waiting to go.`,
    failed > 0 && `${spellCount(failed, "mail")} could not be sent.`,
  ].filter(Boolean);
  return (
    <Card
      title="Mail"
      description={route}
      actions={
        canTest && (
          <ActionButton size="sm" action={sendTest} input={{}}>
            Send a test to the support address
          </ActionButton>
        )
      }
    >
      {waiting > delayed && <LiveRefresh />}
      <p role="status">{standing.join(" ") || "Everything has been sent."}</p>
      {troubled.length > 0 && (
        <ul className="mt-3 divide-y border-y">
          {troubled.map((mail) => (
            <li key={mail.id} className="space-y-0.5 py-2.5 wrap-anywhere">
              <p className="flex flex-wrap items-center gap-x-2">
                <span className="font-medium">{mail.recipient}</span>
                {mail.state === "failed" ? (
                  <Badge tone="danger">Failed</Badge>
                ) : (
                  <Badge tone="warning">Still trying</Badge>
                )}
                <span className="text-muted">
                  <NzDate value={mail.queuedAt} time />
                </span>
              </p>
              <p className="text-muted">{mail.failure}</p>
            </li>
          ))}
        </ul>
      )}
      {canSettle && troubled.length > 0 && (
        <div className="mt-3 flex flex-wrap gap-2">
          <ActionButton size="sm" action={settleMail} input={{ decision: "retry" }}>
            Try them all now
          </ActionButton>
          {failed > 0 && (
            <ActionButton size="sm" action={settleMail} input={{ decision: "drop" }}>
              Give up those that failed
            </ActionButton>
          )}
        </div>
      )}
    </Card>
  );
}
