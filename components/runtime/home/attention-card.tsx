import { CalendarClock, Check, CircleAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import type { AttentionItem } from "@/lib/runtime/home/attention";
import { HomeRow } from "./home-row";

const looks = {
  danger: { icon: CircleAlert, state: "Urgent" },
  warning: { icon: TriangleAlert, state: "Warning" },
  info: { icon: CalendarClock, state: "Coming up" },
};

export function AttentionCard({ items, role }: { items: AttentionItem[]; role: Role }): ReactNode {
  return (
    <Card flush title="Needs attention">
      <ul className="divide-y">
        {items.every(({ tone }) => tone === "info") && (
          <HomeRow
            icon={Check}
            tone="success"
            state="Good"
            title="All clear"
            detail="Nothing is waiting for a person."
          />
        )}
        {items.map(({ id, tone, title, detail, path, permission = "portal:read" }) => (
          <HomeRow
            key={id}
            {...{ tone, title, ...looks[tone] }}
            {...(can(role, permission) ? { path, detail } : { detail: `${detail} Tell an admin.` })}
          />
        ))}
      </ul>
    </Card>
  );
}
