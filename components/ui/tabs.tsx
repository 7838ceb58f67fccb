import clsx from "clsx";
import type { ReactNode } from "react";
import { Link } from "./link";
import { TabStrip } from "./tab-strip";

interface Tab {
  label: string;
  href: string;
  current: boolean;
  count?: number;
}

/** Tabs are links, so that the one chosen is in the URL. */
export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <TabStrip label={label} current={tabs.find((tab) => tab.current)?.label}>
      {tabs.map((tab) => (
        <Link
          key={tab.label}
          href={tab.href}
          aria-current={tab.current ? "page" : undefined}
          className={clsx(
            "flex h-10 min-w-6 shrink-0 items-center justify-center gap-1.5 border-b-2 font-medium -outline-offset-2",
            tab.current ? "border-accent text-accent" : "border-transparent text-muted hover:text-ink",
          )}
        >
          {tab.label}
          {tab.count ? (
            <span className="rounded-full bg-hover px-1.5 text-xs text-ink tabular-nums">{tab.count}</span>
          ) : null}
        </Link>
      ))}
    </TabStrip>
  );
}
