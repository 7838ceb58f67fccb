"use client";

import { type ReactNode, useEffect, useRef } from "react";

interface Props {
  label: string;
  /** The current tab's label. */
  current: string | undefined;
  children: ReactNode;
}

/** Scrolls sideways on a narrow screen, and starts with the current tab in view. */
export function TabStrip({ label, current, children }: Props): ReactNode {
  const strip = useRef<HTMLElement>(null);
  useEffect(() => {
    const tab = strip.current?.querySelector("[aria-current]")?.getBoundingClientRect();
    const box = strip.current?.getBoundingClientRect();
    if (!tab || !box || (tab.left >= box.left && tab.right <= box.right)) return;
    // Not scrollIntoView, which would move the page as well.
    strip.current?.scrollBy({ left: (tab.left + tab.right - box.left - box.right) / 2 });
  }, [current]);
  return (
    <nav
      ref={strip}
      aria-label={label}
      className="mb-4 flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--color-line)]"
    >
      {children}
    </nav>
  );
}
