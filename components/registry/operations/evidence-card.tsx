import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { CopyButton } from "@/components/ui/copy-button";
import { Disclosure } from "@/components/ui/disclosure";
import { NzDate } from "@/components/ui/nz-date";
import type { EvidenceView } from "@/lib/registry/operations/evidence";
import type { SignedText } from "@/lib/registry/writes";
import { indentXml } from "./indent-xml";

export function EvidenceCard({ evidence, pruned }: { evidence: EvidenceView[]; pruned: boolean }): ReactNode {
  return (
    <Card flush title="Signed messages" description="What crossed the wire, laid out for reading, with secrets hidden.">
      {evidence.length === 0 && (
        <p className="px-4 py-4 text-muted sm:px-5">
          {pruned ? "They are no longer kept." : "Nothing has been sent to the registry."}
        </p>
      )}
      <ol className="divide-y">
        {evidence.map(({ id, purpose, at, request, reply, operations, scrubbed }, index) => (
          <li key={id} className="px-4 py-3 sm:px-5">
            <Disclosure
              open={index === evidence.length - 1}
              summary={
                <span>
                  <span className="text-ink">{purpose === "write" ? "Sent the write" : "Asked what became of it"}</span>
                  <span className="font-normal">
                    {" · "}
                    <NzDate value={at} time />
                    {!reply && " · no reply"}
                    {operations > 1 && ` · in a batch of ${operations}`}
                  </span>
                </span>
              }
            >
              <div className="space-y-4 pb-2">
                <Message title="Request" message={request} />
                <Message title="Reply" message={reply} />
              </div>
              {scrubbed && (
                <p className="text-xs text-muted">Its UDAI has been erased, so the signatures no longer verify.</p>
              )}
            </Disclosure>
          </li>
        ))}
      </ol>
    </Card>
  );
}

function Message({ title, message }: { title: string; message: SignedText | undefined }): ReactNode {
  return (
    <div className="min-w-0 space-y-2">
      <div className="flex h-7 items-center justify-between">
        <h3 className="font-medium">{title}</h3>
        {message && <CopyButton text={message.text} label={`the ${title.toLowerCase()}`} />}
      </div>
      {message ? (
        <CodeBlock label={title}>{indentXml(message.text)}</CodeBlock>
      ) : (
        <p className="text-muted">No reply was received.</p>
      )}
      {message?.signature && (
        <Disclosure summary={`${title} signature`}>
          <CodeBlock label={`${title} signature`}>{message.signature}</CodeBlock>
        </Disclosure>
      )}
      {message && !message.signature && <p className="text-warning">It was not signed.</p>}
    </div>
  );
}
