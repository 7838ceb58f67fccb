"use client";

import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useEffect, useState } from "react";
import { useHydrated, useUntilHydrated } from "@/components/ui/use-hydrated";
import type { Viewer } from "./group-matches";
import { SearchPalette } from "./search-palette";

export function SearchBox(viewer: Viewer): ReactNode {
  const [open, setOpen] = useState(false);
  const waiting = useUntilHydrated();
  const apple = useHydrated() && /Mac|iPhone|iPad/.test(navigator.userAgent);
  useEffect(() => {
    function toggle(event: KeyboardEvent): void {
      if (!(event.metaKey || event.ctrlKey) || event.altKey || event.shiftKey || !/^k$/i.test(event.key)) return;
      event.preventDefault();
      // Going elsewhere from over an open form would throw away what was typed in it.
      if (!document.querySelector("[role=dialog] form")) setOpen((was) => !was);
    }
    document.addEventListener("keydown", toggle);
    return () => document.removeEventListener("keydown", toggle);
  }, []);

  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger
        {...waiting}
        aria-keyshortcuts="Control+K Meta+K"
        className="flex h-9 w-full min-w-0 items-center gap-2.5 rounded-md border border-line-strong bg-surface px-2.5 text-muted shadow-card hover:text-ink lg:h-8"
      >
        <Search aria-hidden className="size-4 shrink-0" />
        Search
        <kbd aria-hidden className="ml-auto font-sans text-xs max-lg:hidden">
          {apple ? "⌘K" : "Ctrl K"}
        </kbd>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 flex items-start justify-center bg-scrim p-3 sm:pt-[12vh]">
          <Dialog.Content
            aria-describedby={undefined}
            className="w-full max-w-xl min-w-0 overflow-hidden rounded-xl border bg-surface shadow-overlay outline-none"
          >
            <Dialog.Title className="sr-only">Search</Dialog.Title>
            <SearchPalette viewer={viewer} close={() => setOpen(false)} />
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
