"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { fetchJson, type Json } from "@/components/runtime/shell/fetch-json";
import { QueryFailed } from "@/components/ui/query-failed";
import { RowsSkeleton } from "@/components/ui/skeleton";

/** Fetches what a write would do as its dialog opens, since the page may have sat past the end of a grace period. */
export function Previewed<Preview>({
  url,
  children,
}: {
  url: string;
  children: (preview: Json<Preview>) => ReactNode;
}): ReactNode {
  const query = useQuery({
    queryKey: ["preview", url],
    queryFn: ({ signal }) => fetchJson<Preview>(url, signal),
    gcTime: 0,
    refetchOnReconnect: false,
  });
  if (query.data) return children(query.data);
  if (query.error) return <QueryFailed title="What this would do could not be worked out" query={query} />;
  return <RowsSkeleton label="Working out what this would do" rows={3} />;
}
