"use client";

import { Search } from "lucide-react";
import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useState, useTransition } from "react";
import { href } from "@/lib/platform/href";
import { Input, type Option, Select, verbatim } from "./input";
import { Spinner } from "./progress";
import { useShareTypedFilter } from "./typed-filter";
import { useUntilHydrated } from "./use-hydrated";

export interface SelectFilter {
  /** Its name in the URL. */
  name: string;
  label: string;
  /** The first has the value "", and is what the list shows by default. */
  options: Option[];
}

interface Props {
  searchLabel: string;
  selects?: SelectFilter[];
  /** Adds a first and a last date, as `from` and `to`. */
  dated?: boolean;
}

const dates = { from: "From", to: "To" };

/** A list's search box (`q`), menus and dates. They live in the URL, and changing one returns to the first page. */
export function Filters({ searchLabel, selects = [], dated }: Props): ReactNode {
  const [router, pathname, params, waiting] = [useRouter(), usePathname(), useSearchParams(), useUntilHydrated()];
  const [pending, startTransition] = useTransition();
  // What has been typed or chosen, until the URL catches up.
  const [edits, setEdits] = useState<Record<string, string>>({});
  useShareTypedFilter(edits);
  const values = { ...Object.fromEntries(params), ...edits };
  const behind = Object.entries(edits).some(([name, value]) => (params.get(name) ?? "") !== value);
  if (!behind && !pending && Object.keys(edits).length > 0) setEdits({});

  const target = behind ? href(pathname, { ...values, after: null, before: null }) : null;
  useEffect(() => {
    if (target === null) return;
    const timer = setTimeout(() => startTransition(() => router.replace(target, { scroll: false })), 150);
    return () => clearTimeout(timer);
  }, [router, target]);

  return (
    <div role="search" aria-label={searchLabel} className="mb-3 grid grid-cols-2 gap-2 md:flex md:flex-wrap">
      <div className="relative col-span-2 md:min-w-52 md:flex-1">
        <span className="pointer-events-none absolute top-2.5 left-3 text-muted">
          {pending ? <Spinner /> : <Search aria-hidden className="size-4" />}
        </span>
        <Input
          {...verbatim}
          type="search"
          aria-label={searchLabel}
          placeholder={searchLabel}
          maxLength={300}
          {...waiting}
          value={values.q ?? ""}
          onChange={(event) => setEdits({ ...edits, q: event.target.value })}
          className="pl-9"
        />
      </div>
      {selects.map(({ name, label, options }) => (
        <Select
          key={name}
          aria-label={label}
          options={options}
          {...waiting}
          value={values[name] ?? ""}
          onChange={(event) => setEdits({ ...edits, [name]: event.target.value })}
        />
      ))}
      {dated && (
        <div className="col-span-2 grid grid-cols-2 gap-2 md:flex">
          {Object.entries(dates).map(([name, label]) => (
            <label key={name} className="flex min-w-0 gap-x-2 text-muted max-md:flex-col md:items-center">
              {label}
              <Input
                type="date"
                max="9998-12-31"
                {...waiting}
                value={values[name] ?? ""}
                onChange={(event) => setEdits({ ...edits, [name]: event.target.value })}
                className="text-ink"
              />
            </label>
          ))}
        </div>
      )}
    </div>
  );
}
