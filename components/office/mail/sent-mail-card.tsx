import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Disclosure } from "@/components/ui/disclosure";
import { NzDate } from "@/components/ui/nz-date";
import type { MailCopy } from "@/lib/office/mail/list-mail";

function MailBadge({ state, failure }: MailCopy): ReactNode {
  if (state === "sent") return <Badge tone="success">Sent</Badge>;
  if (state !== "queued") return <Badge tone="danger">Not sent</Badge>;
  return failure ? <Badge tone="warning">Held up</Badge> : <Badge tone="info">Waiting</Badge>;
}

export function SentMailCard({ mail }: { mail: MailCopy[] }): ReactNode {
  if (mail.length === 0) return null;
  return (
    <Card flush title="Latest mail">
      <ul aria-label="Latest mail" className="divide-y">
        {mail.map((each) => (
          <li key={each.id} className="flex items-start justify-between gap-3 px-4 py-2.5 sm:px-5">
            <div className="min-w-0 flex-1 wrap-anywhere">
              <Disclosure summary={<span className="text-ink">{each.subject}</span>}>
                <div className="mb-2 space-y-2 rounded-md bg-sunken p-3 whitespace-pre-line">
                  {each.paragraphs.map((paragraph, index) => (
                    <p key={index}>{paragraph}</p>
                  ))}
                </div>
              </Disclosure>
              <p className="pl-4.5 text-xs text-muted">
                To {each.recipient}, <NzDate value={each.queuedAt} time />
                {each.failure && `. ${each.failure}`}
              </p>
            </div>
            <MailBadge {...each} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
