import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { LiveInbox, MarkRead } from "@/components/portfolio/inbox/live-inbox";
import { MessageBadge } from "@/components/portfolio/inbox/message-badge";
import { MessageCode } from "@/components/portfolio/inbox/message-code";
import { FieldChanges } from "@/components/portfolio/sync/field-changes";
import { WaitingNotice } from "@/components/portfolio/transfers/waiting-notice";
import { indentXml } from "@/components/registry/operations/indent-xml";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { Disclosure } from "@/components/ui/disclosure";
import { ActionButton } from "@/components/ui/form/action-button";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { getDomain } from "@/lib/portfolio/domains/get-domain";
import { getMessage } from "@/lib/portfolio/messages/get-message";
import { readInboxState } from "@/lib/portfolio/messages/inbox-state";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { setHandled } from "@/server/actions/portfolio/inbox";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Message" };

export default async function MessagePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [message, state] = await Promise.all([getMessage(portal, (await params).id), readInboxState(portal)]);
  if (!message) notFound();
  const { id, items, handledAt, acknowledgedAt } = message;
  const asked = message.kind === "transferAsked" && (await getDomain(portal, message.domainNames[0] ?? ""));
  const mayHandle = can(role, "messages:handle");

  return (
    <>
      <PageHeader
        back={{ href: message.needsPerson ? "/inbox" : "/inbox?view=routine", label: "Inbox" }}
        title={message.title}
        description={<NzDate value={message.at} time />}
        badges={<MessageBadge message={message} />}
        actions={
          mayHandle &&
          message.needsPerson && (
            <ActionButton
              variant={handledAt ? "secondary" : "primary"}
              action={setHandled}
              input={{ id, handled: !handledAt }}
            >
              {handledAt ? "Reopen" : "Mark handled"}
            </ActionButton>
          )
        }
      />
      <div className="space-y-4">
        {message.failure && (
          <Notice tone="warning" title="Rehita has not been able to apply this">
            <p>{message.failure} It keeps trying, and other messages are not held up.</p>
          </Notice>
        )}
        {asked && asked.transferWaiting && (
          <WaitingNotice name={asked.name} transfer={asked.transfer} mayAnswer={can(role, "domains:write")} />
        )}
        {items.map(({ name, known, title, explanation, changes }, index) => (
          <Card
            key={index}
            title={items.length > 1 ? title : "What happened"}
            actions={
              name &&
              known && (
                <ButtonLink size="sm" href={`/domains/${name}`} className="wrap-anywhere">
                  Open {unicodeOf(name)}
                </ButtonLink>
              )
            }
          >
            <div className="space-y-4">
              <p className="max-w-3xl wrap-anywhere">{explanation.join(" ")}</p>
              <FieldChanges changes={changes} />
              {name && message.codesFor.includes(name) && can(role, "domains:write") && (
                <MessageCode id={id} name={name} />
              )}
            </div>
          </Card>
        ))}
        <Card title="Details">
          <div className="space-y-4">
            <DescriptionList>
              <Description term="Received">
                <NzDate value={message.receivedAt} time />
              </Description>
              <Description term="Acknowledged">
                {acknowledgedAt ? <NzDate value={acknowledgedAt} time /> : (message.ackFailure ?? "Not yet")}
              </Description>
              <Description term="Handled">
                {handledAt && (
                  <>
                    <NzDate value={handledAt} time />, by {message.handledBy}
                  </>
                )}
              </Description>
            </DescriptionList>
            <Disclosure summary="The registry’s own words" open={items.every(({ name }) => !name)}>
              <CodeBlock label="The message, with secrets hidden">{indentXml(message.text)}</CodeBlock>
            </Disclosure>
          </div>
        </Card>
      </div>
      {mayHandle && !message.readAt && <MarkRead id={id} />}
      <LiveInbox shown={state} />
    </>
  );
}
