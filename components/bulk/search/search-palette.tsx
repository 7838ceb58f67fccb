"use client";

import { keepPreviousData, useQuery, useQueryClient, type UseQueryOptions } from "@tanstack/react-query";
import clsx from "clsx";
import { Command } from "cmdk";
import { Search, X } from "lucide-react";
import { useRouter } from "next/navigation";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { IconButton } from "@/components/ui/button";
import { verbatim } from "@/components/ui/input";
import { Spinner } from "@/components/ui/progress";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Matches } from "@/lib/bulk/search/search-portfolio";
import { href } from "@/lib/platform/href";
import { groupMatches, type Viewer } from "./group-matches";

function searchFor(
  q: string,
): Pick<UseQueryOptions<Matches>, "queryKey" | "gcTime"> & { queryFn: () => Promise<Matches> } {
  return {
    queryKey: ["search", q],
    queryFn: () => fetchJson<Matches>(href("/api/search", { q })),
    gcTime: 0,
  };
}

export function SearchPalette({ viewer, close }: { viewer: Viewer; close: () => void }): ReactNode {
  const [router, queries] = [useRouter(), useQueryClient()];
  const [text, setText] = useState("");
  const [highlighted, setHighlighted] = useState({ q: "", path: "" });
  const typed = text.trim();
  const q = useDebounced(typed, 80);
  const query = useQuery({ ...searchFor(q), enabled: q !== "", placeholderData: keepPreviousData });
  const behind = typed !== "" && (q !== typed || query.isPlaceholderData || query.isPending);
  const groups = groupMatches(typed, viewer, typed ? query.data : undefined);
  const paths = groups.flatMap(({ items }) => items.map(({ path }) => path));
  const chosen = highlighted.q === typed && paths.includes(highlighted.path) ? highlighted.path : paths[0];

  // An Enter that is waiting for its matches lapses when the text changes or the box closes.
  const entered = useRef<string>(undefined);
  useEffect(() => () => void (entered.current = undefined), [typed]);

  function go(path: string): void {
    close();
    router.push(path);
  }

  /** Enter may come before the matches do, and must not open one that was found for older text. */
  async function enterEarly(event: KeyboardEvent): Promise<void> {
    if (event.key !== "Enter" || !behind || event.nativeEvent.isComposing) return;
    event.preventDefault();
    entered.current = typed;
    const matches = await queries.fetchQuery(searchFor(typed)).catch(() => undefined);
    const best = matches && groupMatches(typed, viewer, matches)[0]?.items[0];
    if (best && entered.current === typed) go(best.path);
  }

  const nothing = paths.length === 0 && (behind ? "Searching…" : `Nothing matches “${typed}”.`);
  return (
    <Command
      label="Search domains, customers and handles"
      shouldFilter={false}
      vimBindings={false}
      loop
      value={chosen ?? ""}
      onValueChange={(path) => !behind && setHighlighted({ q: typed, path })}
    >
      <div className="flex items-center gap-2.5 border-b pr-1.5 pl-4">
        <span className="text-muted">{behind ? <Spinner /> : <Search aria-hidden className="size-4" />}</span>
        <Command.Input
          {...verbatim}
          value={text}
          onValueChange={setText}
          onKeyDown={(event) => void enterEarly(event)}
          maxLength={2_000}
          placeholder="Domain, customer, handle or page"
          className="h-12 min-w-0 flex-1 text-base outline-none"
        />
        <IconButton label="Close" icon={X} onClick={close} onKeyDown={(event) => event.stopPropagation()} />
      </div>
      <Command.List
        label="Matches"
        className={clsx("max-h-[min(28rem,65dvh)] scroll-py-8 overflow-y-auto", paths.length > 0 && "p-1.5")}
      >
        {groups.map(({ heading, items }) => (
          <Command.Group
            key={heading}
            heading={<span className="block px-2.5 pt-2 pb-1 text-xs font-medium text-muted">{heading}</span>}
          >
            {items.map(({ path, label, detail, icon: Icon }) => (
              <Command.Item
                key={path}
                value={path}
                onSelect={() => go(path)}
                className="flex min-h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 py-1.5 data-[selected=true]:bg-hover"
              >
                <Icon aria-hidden className="size-4 shrink-0 text-muted" />
                <span className="min-w-0 flex-1 items-baseline gap-3 sm:flex">
                  <span className="block max-w-full shrink-0 truncate font-medium">{label}</span>{" "}
                  <span className="ml-auto block truncate text-xs text-muted">{detail}</span>
                </span>
              </Command.Item>
            ))}
          </Command.Group>
        ))}
      </Command.List>
      <p
        role="status"
        className={clsx("px-4 py-4 wrap-anywhere empty:p-0", query.error ? "text-danger" : "text-muted")}
      >
        {(typed && query.error?.message) || nothing}
      </p>
    </Command>
  );
}
