"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Search } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { fetchJson } from "@/components/shell/fetch-json";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { href } from "@/components/ui/href";
import { verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/progress";
import { QueryFailed } from "@/components/ui/query-failed";
import { RowsSkeleton } from "@/components/ui/skeleton";
import { useDebounced } from "@/components/ui/use-debounced";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { NameSearch } from "@/lib/domains/find-names";
import { NameRow } from "./name-row";

// Far past any name, and short enough for a URL whatever its characters.
const MAX_TYPED = 500;

export function NameFinder({ canWrite }: { canWrite: boolean }): ReactNode {
  const [typed, setTyped] = useState(useSearchParams().get("q") ?? "");
  const q = useDebounced(typed.trim());
  const input = useRef<HTMLInputElement>(null);
  const hydrated = useHydrated();
  useEffect(() => input.current?.focus(), [hydrated]);
  useEffect(() => history.replaceState(null, "", href("/find", { q })), [q]);

  const query = useQuery({
    queryKey: ["names", q],
    queryFn: async ({ signal }) => ({ q, ...(await fetchJson<NameSearch>(href("/api/names", { q }), signal)) }),
    enabled: q !== "",
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const found = q === "" || query.error ? undefined : query.data;
  const { fault, results = [] } = found ?? {};
  const busy = query.isFetching || q !== typed.trim();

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
      {query.error && <QueryFailed title="The registry could not be asked" query={query} />}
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
      {q !== "" && query.isPending && (
        <Card flush>
          <RowsSkeleton label="Asking the registry" rows={10} />
        </Card>
      )}
      {results.length > 0 && (
        <Card flush>
          <ul aria-label="Names" aria-busy={busy} className="divide-y">
            {results.map((result, index) => {
              const asked = index === 0 && /\../.test(found?.q ?? "");
              return <NameRow key={`${result.name} ${asked}`} result={result} asked={asked} canWrite={canWrite} />;
            })}
          </ul>
        </Card>
      )}
      <p role="status" className="text-xs text-muted">
        {results.length > 0 &&
          `${results.filter(({ status }) => status === "available").length} of ${results.length} available. Prices include GST.`}
      </p>
    </div>
  );
}
