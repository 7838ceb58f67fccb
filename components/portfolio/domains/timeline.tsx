"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { TextLink } from "@/components/ui/link";
import { NzDate } from "@/components/ui/nz-date";
import type { Change } from "@/lib/platform/change";
import { mergeTimeline, type RegistryEntry, type TimelineEntry } from "@/lib/portfolio/domains/merge-timeline";

const SHOWN_AT_FIRST = 8;

function ChangeRow({ change: { field, before, after } }: { change: Change }): ReactNode {
  return (
    <div className="grid gap-x-4 gap-y-1 px-3 py-2 sm:grid-cols-[9rem_1fr_1fr]">
      <dt className="font-medium">{field}</dt>
      {Object.entries({ Was: before, Now: after }).map(([when, words]) => (
        <dd key={when} className="flex min-w-0 gap-2">
          <span className="w-7 shrink-0 text-muted">{when}</span>
          <span className="min-w-0 wrap-anywhere whitespace-pre-line">{words ?? "None"}</span>
        </dd>
      ))}
    </div>
  );
}

function Entry({ entry: { at, actorName, summary, changes, operationId } }: { entry: TimelineEntry }): ReactNode {
  return (
    <li className="relative border-l pb-5 pl-5 last:border-transparent last:pb-0">
      <span
        aria-hidden
        className="absolute top-1.5 -left-[4.5px] size-2 rounded-full bg-line-strong ring-4 ring-surface"
      />
      <p className="font-medium wrap-anywhere">{summary}</p>
      <p className="text-xs leading-6 text-muted">
        {actorName} · <NzDate value={at} time />
        {operationId && (
          <>
            {" · "}
            <TextLink href={`/operations/${operationId}`}>Evidence</TextLink>
          </>
        )}
      </p>
      {changes.length > 0 && (
        <dl className="mt-1.5 divide-y rounded-md border bg-sunken text-[0.8125rem]">
          {changes.map((change) => (
            <ChangeRow key={change.field} change={change} />
          ))}
        </dl>
      )}
    </li>
  );
}

interface Props {
  name: string;
  ours: TimelineEntry[];
  /** When the registry last told us of the domain. Undefined once it has left us, and the registry will not say. */
  observedAt: number | undefined;
  /** Its registry gives out a history. */
  hasHistory: boolean;
}

/** Our entries at once, joined by the registry's own history when it comes. */
export function Timeline({ name, ours, observedAt, hasHistory }: Props): ReactNode {
  const [all, setAll] = useState(false);
  const held = observedAt !== undefined;
  const history = useQuery({
    queryKey: ["history", name, observedAt, ours[0]?.id],
    queryFn: ({ signal }) =>
      fetchJson<{ entries: RegistryEntry[]; missing?: string }>(`/api/domains/${name}/history`, signal),
    enabled: held && hasHistory,
    placeholderData: keepPreviousData,
  });
  const entries = mergeTimeline(ours, history.data?.entries ?? []);
  const missing = history.error?.message ?? history.data?.missing;
  const description = !held
    ? "What Rehita recorded while it was with us."
    : !hasHistory
      ? "What Rehita has recorded. This registry gives out no history of its own."
      : missing
        ? `The registry’s own history is missing. ${missing}`
        : history.isPending
          ? "Asking the registry for its own history…"
          : "Our record and the registry’s own history, together.";
  const retry = held && missing && (
    <Button size="sm" busy={history.isFetching} onClick={() => void history.refetch()}>
      Ask again
    </Button>
  );
  return (
    <Card title="Timeline" description={description} actions={retry}>
      {entries.length === 0 && <p className="text-muted">Nothing is recorded yet.</p>}
      <ol className="ml-1 empty:hidden">
        {entries.slice(0, all ? undefined : SHOWN_AT_FIRST).map((entry) => (
          <Entry key={entry.id} entry={entry} />
        ))}
      </ol>
      {entries.length > SHOWN_AT_FIRST && (
        <Button size="sm" className="mt-4" onClick={() => setAll(!all)}>
          {all ? "Show only the latest" : `Show ${entries.length - SHOWN_AT_FIRST} earlier`}
        </Button>
      )}
    </Card>
  );
}
