"use client";

import clsx from "clsx";
import { ChevronRight, type LucideIcon } from "lucide-react";
import { useLinkStatus } from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Spinner } from "@/components/ui/progress";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { navGroups } from "./nav-items";

const row = "flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium lg:h-8";

/** On a short screen a group would open below the edge. Not scrollIntoView, which moves where Tab starts from. */
function showIfOpen(group: HTMLDetailsElement | null): void {
  const nav = group?.closest("nav");
  if (group?.open && nav) nav.scrollTop = nav.scrollHeight;
}

export function Nav({ role, sandbox }: { role: Role; sandbox: boolean }): ReactNode {
  const pathname = usePathname();
  const isAt = (path: string): boolean => pathname === path || pathname.startsWith(`${path}/`);
  return (
    <nav aria-label="Main" className="flex-1 space-y-3 overflow-y-auto px-3 py-2">
      {navGroups.map(({ label, look, items }) => {
        const shown = items
          .filter((item) => can(role, item.permission) && (sandbox || !item.sandboxOnly))
          .map((item) => ({ ...item, current: [item.href, ...(item.alsoAt ?? [])].some(isAt) }));
        if (shown.length === 0) return null;
        const list = (
          <ul aria-label={label}>
            {shown.map(({ href, label, icon, badge: Badge, current }) => (
              <li key={href}>
                <Link
                  href={href}
                  aria-current={current ? "page" : undefined}
                  className={clsx(
                    row,
                    current ? "bg-surface text-accent shadow-card ring-1 ring-line" : "hover:bg-hover",
                  )}
                >
                  <NavIcon icon={icon} current={current} />
                  {label}
                  {Badge && <Badge />}
                </Link>
              </li>
            ))}
          </ul>
        );
        return look === "folded" ? (
          <details
            key={label}
            open={shown.some(({ current }) => current)}
            onToggle={({ currentTarget }) => showIfOpen(currentTarget)}
            ref={showIfOpen}
            className="group border-t pt-3 not-open:mb-0"
          >
            <summary className={clsx(row, "cursor-pointer hover:bg-hover [&::-webkit-details-marker]:hidden")}>
              <ChevronRight aria-hidden className="size-4 text-muted group-open:rotate-90" />
              {label}
            </summary>
            <div className="pl-3">{list}</div>
          </details>
        ) : (
          <div key={label}>
            {!look && <p className="px-2.5 pb-1 text-xs font-medium text-muted">{label}</p>}
            {list}
          </div>
        );
      })}
    </nav>
  );
}

function NavIcon({ icon: Icon, current }: { icon: LucideIcon; current: boolean }): ReactNode {
  const { pending } = useLinkStatus();
  return pending ? <Spinner /> : <Icon aria-hidden className={clsx("size-4", !current && "text-muted")} />;
}
