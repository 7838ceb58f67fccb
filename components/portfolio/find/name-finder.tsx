"use client";

import { useQueries } from "@tanstack/react-query";
import { Search } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/progress";
import { useDebounced } from "@/components/ui/use-debounced";
import { useHydrated } from "@/components/ui/use-hydrated";
import { href } from "@/lib/platform/href";
import type { NameSearch } from "@/lib/portfolio/domains/find-names";
import { ZoneAnswers } from "./zone-answers";

// Far past any name, and short enough for a URL whatever its characters.
const MAX_TYPED = 500;

export function NameFinder({ zones, canWrite }: { zones: string[]; canWrite: boolean }): ReactNode {
  const [typed, setTyped] = useState(useSearchParams().get("q") ?? "");
  const q = useDebounced(typed.trim());
  const input = useRef<HTMLInputElement>(null);
  const hydrated = useHydrated();
  useEffect(() => input.current?.focus(), [hydrated]);
  useEffect(() => history.replaceState(null, "", href("/find", { q })), [q]);

  // A request for each zone, so that none waits for another's registry.
  const queries = useQueries({
    queries: zones.map((zone) => ({
      queryKey: ["names", q, zone],
      queryFn: ({ signal }: { signal: AbortSignal }): Promise<NameSearch> =>
        fetchJson<NameSearch>(href("/api/names", { q, zone }), signal),
      enabled: q !== "",
      gcTime: 0,
    })),
  });
  // The zone that was typed leads.
  const isTyped = (zone: string): number => Number(`${q.toLowerCase()}/`.includes(`.${zone}/`));
  const searches = queries
    .map((query, index) => ({ query, zone: zones[index] ?? "" }))
    .sort((a, b) => isTyped(b.zone) - isTyped(a.zone));
  const answers = queries.flatMap(({ data, error }) => (data && !error ? data : []));
  const fault = answers[0]?.fault;
  const results = answers.flatMap((answer) => answer.results);
  const allFailed = queries.every(({ error }) => error);
  const nothingToList = answers.length === zones.length && results.length === 0;
  const fetching = queries.some(({ isFetching }) => isFetching);
  const busy = fetching || q !== typed.trim();
  const retry = (
    <Button size="sm" busy={fetching} onClick={() => queries.forEach((query) => void query.refetch())}>
      Try again
    </Button>
  );

  return (
    <div className="space-y-4">
      <div role="search" aria-label="Registry" className="relative">
        <span className="pointer-events-none absolute top-4 left-4 text-muted">
          {busy ? <Spinner /> : <Search aria-hidden className="size-4" />}
        </span>
        <input
          {...verbatim}
          ref={input}
          type="search"
          aria-label="Name to find"
          placeholder="kea, kōwhai.co.nz or a web address"
          maxLength={MAX_TYPED}
          disabled={!hydrated}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          className="h-12 w-full rounded-lg border border-control bg-surface pr-4 pl-11 text-base shadow-card focus-visible:-outline-offset-1"
        />
      </div>
      {allFailed && (
        <Notice tone="danger" title="The registry could not be asked" actions={retry}>
          {searches[0]?.query.error?.message}
        </Notice>
      )}
      {fault && (
        <Notice tone="warning" title={fault.reason}>
          {fault.suggestion && (
            <p>
              Did you mean{" "}
              <a
                href={href("/find", { q: fault.suggestion })}
                className="link font-medium"
                onClick={(event) => {
                  event.preventDefault();
                  setTyped(fault.suggestion ?? "");
                  input.current?.focus();
                }}
              >
                {fault.suggestion}
              </a>
              ?
            </p>
          )}
        </Notice>
      )}
      {q === "" && (
        <EmptyState icon={Search} title="Type a name to see every ending">
          Macrons are welcome: kōwhai and kowhai are different names.
        </EmptyState>
      )}
      {q !== "" && !allFailed && !nothingToList && (
        <Card flush>
          <ul aria-label="Names" className="divide-y">
            {searches.map((search) => (
              <ZoneAnswers key={search.zone} {...search} canWrite={canWrite} />
            ))}
          </ul>
        </Card>
      )}
      <p role="status" className="text-xs text-muted">
        {results.length > 0 &&
          `${results.filter(({ status }) => status === "available").length} of ${results.length} available${searches.some(({ query }) => query.isPending) ? " so far" : ""}. Prices include GST.`}
      </p>
    </div>
  );
}
