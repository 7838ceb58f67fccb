"use client";

import { createContext, type ReactNode, use, useState } from "react";
import { Button, ButtonLink } from "@/components/ui/button";
import { useHydrated } from "@/components/ui/use-hydrated";
import { href, type Query } from "@/lib/platform/href";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { actionLabels, heldActionTypes } from "./action-labels";

/** A selection travels in the address, which has a limit. More is a job for a filter. */
const MAX_SELECTED = 100;

interface Selected {
  onPage: string[];
  has(name: string): boolean;
  set(names: string[], selected: boolean): void;
}

const SelectionContext = createContext<Selected | null>(null);

interface Props {
  /** The xn-- names on this page. */
  names: string[];
  filter: Query;
  /** How many match the filter. */
  total: number;
  /** Some zone has a privacy option. */
  offersPrivacy: boolean;
  children: ReactNode;
}

/** Holds the ticks of a domain list from page to page, and offers what can be done with them. Key it by its filter. */
export function Selection({ names, filter, total, offersPrivacy, children }: Props): ReactNode {
  const [ticked, setTicked] = useState<string[] | "all">([]);
  const all = ticked === "all";
  const selected: Selected = {
    onPage: names,
    has: (name) => all || ticked.includes(name),
    set(changed, on) {
      const others = (all ? names : ticked).filter((name) => !changed.includes(name));
      setTicked(on ? [...others, ...changed] : others);
    },
  };
  const size = all ? total : ticked.length;
  const query = all ? { ...filter, from: "filter" } : { ...filter, names: ticked.join(",") };

  return (
    <SelectionContext value={selected}>
      {children}
      {size > 0 && (
        <section
          aria-label="Selection"
          className="sticky bottom-3 z-20 mt-3 flex flex-wrap items-center gap-x-3 gap-y-2 rounded-lg border bg-surface px-4 py-2.5 shadow-overlay"
        >
          <p role="status" className="font-medium">
            {all && "All "}
            {spellCount(size, "domain")} selected
          </p>
          <div className="mr-auto flex flex-wrap">
            {size < total && (
              <Button size="sm" variant="ghost" onClick={() => setTicked("all")}>
                Select all {spellNumber(total)} that match
              </Button>
            )}
            <Button size="sm" variant="ghost" onClick={() => setTicked([])}>
              Clear
            </Button>
          </div>
          {!all && size > MAX_SELECTED ? (
            <p className="text-muted">Tick at most {MAX_SELECTED}, or narrow the filter and select all that match.</p>
          ) : (
            <div className="flex flex-wrap gap-2">
              {heldActionTypes
                .filter((action) => offersPrivacy || action !== "privacy")
                .map((action) => (
                  <ButtonLink
                    key={action}
                    size="sm"
                    variant={action === "cancel" ? "danger" : "secondary"}
                    href={href("/bulk/new", { action, ...query })}
                  >
                    {action === "cancel" ? "Cancel domains" : actionLabels[action]}…
                  </ButtonLink>
                ))}
            </div>
          )}
        </section>
      )}
    </SelectionContext>
  );
}

/** The tick box of one domain, or without a name, of the whole page. */
export function SelectBox({ name, label }: { name?: string; label: string }): ReactNode {
  const selection = use(SelectionContext);
  const hydrated = useHydrated();
  if (!selection) return null;
  const names = name ? [name] : selection.onPage;
  const checked = names.every(selection.has);
  return (
    <label className="-m-1 grid size-6 place-items-center">
      <input
        type="checkbox"
        aria-label={label}
        className="size-4"
        disabled={!hydrated}
        checked={checked}
        ref={(box) => {
          if (box) box.indeterminate = !checked && names.some(selection.has);
        }}
        onChange={() => selection.set(names, !checked)}
      />
    </label>
  );
}
