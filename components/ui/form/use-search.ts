import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { fetchJson, type Json } from "@/components/runtime/shell/fetch-json";
import { useDebounced } from "@/components/ui/use-debounced";
import { href, type Query } from "@/lib/platform/href";

interface Search<Row> {
  search: string;
  onSearch: (search: string) => void;
  found: Json<Row>[];
  status: string | undefined;
}

/** Feeds a Combobox from a route that takes `q` and answers a list. */
export function useSearch<Row>(path: string, query: Query, nothingFound: string): Search<Row> {
  const [search, onSearch] = useState("");
  const q = useDebounced(search, 120);
  const url = href(path, { ...query, q: q.slice(0, 200) });
  const { data, error } = useQuery({ queryKey: [path, url], queryFn: ({ signal }) => fetchJson<Row[]>(url, signal) });
  // Matches for older text are withheld, or a quick Enter would choose the wrong one.
  const found = q === search ? data : undefined;
  const status = error?.message ?? (found ? (found.length === 0 ? nothingFound : undefined) : "Searching…");
  return { search, onSearch, found: found ?? [], status };
}
