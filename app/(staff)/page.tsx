import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AttentionCard } from "@/components/runtime/home/attention-card";
import { FirstStepsCard } from "@/components/runtime/home/first-steps-card";
import { MonthChart } from "@/components/runtime/home/month-chart";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { PageHeader } from "@/components/ui/page-header";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { chartPortfolio } from "@/lib/runtime/home/chart-portfolio";
import { diskAttention } from "@/lib/runtime/home/disk-attention";
import { listFirstSteps } from "@/lib/runtime/home/first-steps";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Home" };

export default async function HomePage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [steps, attention, { held, renewals }] = await Promise.all([
    listFirstSteps(portal),
    listAttention(portal),
    chartPortfolio(portal),
  ]);
  // The checklist already asks for the first sync.
  const items = [...diskAttention(portal), ...attention.filter(({ id }) => !steps || !id.startsWith("unsynced:"))];
  const [first, today] = [held[0]?.count ?? 0, held.at(-1)?.count ?? 0];
  const growth = `${today < first ? "down" : "up"} from ${spellNumber(first)}`;
  const due = renewals.reduce((sum, month) => sum + month.count, 0);
  return (
    <>
      <PageHeader title="Home" />
      <div className="space-y-4">
        {steps && <FirstStepsCard steps={steps} role={role} />}
        {(!steps || items.length > 0) && <AttentionCard items={items} role={role} />}
        {held.some((month) => month.count > 0) && (
          <div className="grid items-start gap-4 xl:grid-cols-2">
            <MonthChart
              title="Portfolio"
              summary={`${spellCount(today, "domain")} today${today === first ? "" : `, ${growth}`}.`}
              unit="Domains at its end"
              shape="line"
              months={held}
            />
            <MonthChart
              title="Renewals due"
              summary={`${spellCount(due, "domain")} in this month and the next eleven.`}
              unit="Domains next due"
              shape="bars"
              months={renewals}
            />
          </div>
        )}
      </div>
      <LiveRefresh seconds={60} />
    </>
  );
}
