"use client";

import { useQuery, useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { callAction } from "@/components/ui/form/call-action";
import type { InboxState } from "@/lib/portfolio/messages/inbox-state";
import { setRead } from "@/server/actions/portfolio/inbox";

const queryKey = ["inbox"];

function useInboxState(seconds: number): InboxState | undefined {
  return useQuery({
    queryKey,
    queryFn: ({ signal }) => fetchJson<InboxState>("/api/inbox", signal),
    refetchInterval: seconds * 1_000,
  }).data;
}

/** For the sidebar. Routine news is not counted. */
export function UnreadCount(): ReactNode {
  const unread = useInboxState(10)?.unread;
  if (!unread) return null;
  return (
    <span className="ml-auto rounded-full bg-accent px-1.5 text-xs font-semibold text-on-accent tabular-nums">
      {unread > 999 ? "999+" : unread}
      <span className="sr-only"> unread</span>
    </span>
  );
}

/** Keeps the page and the sidebar's count in step with each other, and with the inbox. */
export function LiveInbox({ shown }: { shown: InboxState }): null {
  const [router, client] = [useRouter(), useQueryClient()];
  const [rendered, latest] = [JSON.stringify(shown), JSON.stringify(useInboxState(3) ?? shown)];
  const last = useRef(rendered);
  useEffect(() => {
    last.current = rendered;
    client.setQueryData(queryKey, JSON.parse(rendered));
  }, [client, rendered]);
  useEffect(() => {
    if (latest !== last.current) router.refresh();
  }, [router, latest]);
  return null;
}

/** Marks a message read once it is on the screen. A page that is only fetched has not been read. */
export function MarkRead({ id }: { id: number }): null {
  const client = useQueryClient();
  useEffect(() => {
    void callAction(setRead, { id, read: true }).then(() => client.invalidateQueries({ queryKey }));
  }, [client, id]);
  return null;
}
