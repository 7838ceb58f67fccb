import { Inbox, SearchX } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LiveInbox } from "@/components/portfolio/inbox/live-inbox";
import { MessagesTable } from "@/components/portfolio/inbox/messages-table";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { ExportButton } from "@/components/ui/files/export-button";
import { Filters } from "@/components/ui/filters";
import { ConfirmAllButton } from "@/components/ui/form/confirm-all-button";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { ListPager } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/office/access/permissions";
import { href, type Query, readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { readInboxState } from "@/lib/portfolio/messages/inbox-state";
import { listMessages, messageKindLabels, messageListQuery } from "@/lib/portfolio/messages/list-messages";
import { handleAll } from "@/server/actions/portfolio/inbox";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Inbox" };

const views = {
  attention: { label: "To handle", empty: "Nothing needs a person" },
  routine: { label: "Routine", empty: "No routine news yet" },
  handled: { label: "Handled", empty: "Nothing has been handled yet" },
  all: { label: "All", empty: "No messages yet" },
};
const kinds = [
  { value: "", label: "Every kind" },
  ...Object.entries(messageKindLabels).map(([value, label]) => ({ value, label })),
];

export default async function InboxPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const query = messageListQuery.parse(await readQuery(searchParams));
  const { view, kind, q } = query;
  // The state is read first, so that a message which arrives in between refreshes the page.
  const state = await readInboxState(portal);
  const page = await listMessages(portal, query);
  const link = (changes: Query): string => href("/inbox", { view, kind, q, ...changes });
  const handling = view === "attention" && can(role, "messages:handle");
  const [newest] = page.rows;

  return (
    <>
      <PageHeader
        title="Inbox"
        description="What the registry has told us. Rehita has already brought each domain up to date."
        actions={
          <>
            <ExportButton list="messages" />
            {handling && newest && page.total > 1 && !page.previous && (
              <ConfirmAllButton
                label="Mark all handled"
                title={`Mark ${spellCount(page.total, "message")} as handled?`}
                description="They move to Handled, where each can be reopened. Any that arrive meanwhile are left alone."
                confirm="Mark them handled"
                action={handleAll}
                input={{ kind, q, upTo: newest.id }}
              />
            )}
          </>
        }
      />
      {state.failure && (
        <Notice className="mb-4" tone="warning" title="New messages cannot be fetched">
          <p>{state.failure} Nothing is lost: the registry keeps them, and Rehita keeps trying.</p>
        </Notice>
      )}
      <Tabs
        label="View"
        tabs={Object.entries(views).map(([name, { label }]) => ({
          label,
          href: link({ view: name }),
          current: name === view,
          count: name === "attention" ? state.unhandled : undefined,
        }))}
      />
      <Filters searchLabel="Search messages" selects={[{ name: "kind", label: "Kind", options: kinds }]} />
      <Card flush>
        {newest ? (
          <>
            <MessagesTable messages={page.rows} handling={handling} />
            <ListPager page={page} noun="message" link={link} newestFirst />
          </>
        ) : kind || q ? (
          <EmptyState icon={SearchX} title="No messages match" />
        ) : (
          <EmptyState icon={Inbox} title={views[view].empty}>
            Transfers away, locks and other surprises wait under To handle. Automatic renewals go under Routine.
          </EmptyState>
        )}
      </Card>
      <LiveInbox shown={state} />
    </>
  );
}
