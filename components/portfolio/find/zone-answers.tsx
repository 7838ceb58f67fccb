"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Spinner } from "@/components/ui/progress";
import { QueryFailed } from "@/components/ui/query-failed";
import { useDebounced } from "@/components/ui/use-debounced";
import type { NameSearch } from "@/lib/portfolio/domains/find-names";
import { NameRow } from "./name-row";

/** The last search's names stay this long, so that the page does not jump with each letter. */
const LINGER_MS = 1_000;

interface Props {
  zone: string;
  query: UseQueryResult<NameSearch>;
  canWrite: boolean;
}

/** Items of the list of names: what one zone's registry says of a search, or that it has not said yet. */
export function ZoneAnswers({ zone, query, canWrite }: Props): ReactNode {
  const [last, setLast] = useState(query.data);
  if (!query.isPending && query.data !== last) setLast(query.data);
  const slow = useDebounced(query.isPending, LINGER_MS) && query.isPending;

  if (query.error) {
    return (
      <li className="p-3">
        <QueryFailed title={`The .${zone} registry could not be asked`} query={query} />
      </li>
    );
  }
  if (!last || slow) {
    return (
      <li className="flex min-h-12 items-center gap-2.5 px-4 text-muted sm:px-5">
        <Spinner /> Asking the .{zone} registry…
      </li>
    );
  }
  return last.results.map((result) => {
    const asked = result.unicodeName === last.asked;
    return <NameRow key={`${result.name} ${asked}`} result={result} asked={asked} canWrite={canWrite} />;
  });
}
