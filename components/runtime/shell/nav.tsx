"use client";

import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import { useLinkStatus } from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Spinner } from "@/components/ui/progress";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { navGroups } from "./nav-items";

export function Nav({ role, sandbox }: { role: Role; sandbox: boolean }): ReactNode {
  const pathname = usePathname();
  const groups = navGroups
    .map(({ label, items }) => ({
      label,
      items: items.filter((item) => can(role, item.permission) && (sandbox || !item.sandboxOnly)),
    }))
    .filter(({ items }) => items.length > 0);

  return (
    <nav aria-label="Main" className="flex-1 space-y-5 overflow-y-auto px-3 py-2">
      {groups.map((group) => (
        <div key={group.label}>
          <p className="px-2.5 pb-1 text-xs font-medium text-muted">{group.label}</p>
          <ul aria-label={group.label} className="space-y-0.5">
            {group.items.map(({ href, label, icon, badge: Badge, alsoAt = [] }) => {
              const current = [href, ...alsoAt].some((path) => pathname === path || pathname.startsWith(`${path}/`));
              return (
                <li key={href}>
                  <Link
                    href={href}
                    aria-current={current ? "page" : undefined}
                    className={clsx(
                      "flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium lg:h-8",
                      current ? "bg-surface text-accent shadow-card ring-1 ring-line" : "hover:bg-hover",
                    )}
                  >
                    <NavIcon icon={icon} current={current} />
                    {label}
                    {Badge && <Badge />}
                  </Link>
                </li>
              );
            })}
          </ul>
        </div>
      ))}
    </nav>
  );
}

function NavIcon({ icon: Icon, current }: { icon: LucideIcon; current: boolean }): ReactNode {
  const { pending } = useLinkStatus();
  return pending ? <Spinner /> : <Icon aria-hidden className={clsx("size-4", !current && "text-muted")} />;
}
