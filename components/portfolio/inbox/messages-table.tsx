import clsx from "clsx";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { ActionButton } from "@/components/ui/form/action-button";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, RowLink, Table } from "@/components/ui/table";
import type { MessageRow } from "@/lib/portfolio/messages/list-messages";
import { setHandled } from "@/server/actions/portfolio/inbox";
import { MessageBadge } from "./message-badge";

function Title({ message }: { message: MessageRow }): ReactNode {
  const unread = message.needsPerson && !message.readAt;
  return (
    <div className="flex items-baseline gap-2.5">
      <span className={clsx("size-2 shrink-0 rounded-full", unread && "bg-accent")} />
      <div className="min-w-0">
        <RowLink href={`/inbox/${message.id}`}>
          <span className={unread ? "font-semibold" : "font-normal"}>{message.title}</span>
        </RowLink>
        {unread && <span className="sr-only">, unread</span>}
        <p className="text-xs text-muted sm:hidden">
          <NzDate value={message.at} time />
        </p>
      </div>
    </div>
  );
}

const title: Column<MessageRow> = { header: "Message", cell: (message) => <Title message={message} /> };
const state: Column<MessageRow> = {
  header: "State",
  align: "right",
  cell: (message) => <MessageBadge message={message} />,
};
const when: Column<MessageRow> = {
  header: "When",
  from: "sm",
  align: "right",
  cell: ({ at }) => (
    <span className="whitespace-nowrap text-muted tabular-nums">
      <NzDate value={at} time />
    </span>
  ),
};
const handle: Column<MessageRow> = {
  header: "Actions",
  hideHeader: true,
  align: "right",
  cell: ({ id, title }) => (
    <ActionButton size="sm" aria-label={`Mark handled: ${title}`} action={setHandled} input={{ id, handled: true }}>
      <Check aria-hidden className="size-4" />
      <span className="whitespace-nowrap max-sm:hidden">Mark handled</span>
    </ActionButton>
  ),
};

export function MessagesTable({ messages, handling }: { messages: MessageRow[]; handling?: boolean }): ReactNode {
  return (
    <Table
      label="Messages"
      columns={[title, when, handling ? handle : state]}
      rows={messages}
      rowKey={({ id }) => id}
    />
  );
}
