import { Landmark } from "lucide-react";
import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { CalendarCard } from "@/components/runtime/sandbox/calendar-card";
import { FaultsCard } from "@/components/runtime/sandbox/faults-card";
import { MailCard } from "@/components/runtime/sandbox/mail-card";
import { ReportsCard } from "@/components/runtime/sandbox/reports-card";
import { RivalAnswersCard } from "@/components/runtime/sandbox/rival-answers-card";
import { RivalDomainsCard } from "@/components/runtime/sandbox/rival-domains-card";
import { RivalTakesCard } from "@/components/runtime/sandbox/rival-takes-card";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { baseUrlOf } from "@/lib/office/public-site/read-public-site";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { listUndecided } from "@/lib/portfolio/transfers/list-transfers";
import { readCalendar } from "@/lib/runtime/sandbox/calendar";
import { readFaults } from "@/lib/runtime/sandbox/faults";
import { listCaughtMail } from "@/lib/runtime/sandbox/mail";
import { listRivalDomains } from "@/lib/runtime/sandbox/rival";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Sandbox" };

export default async function SandboxPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  if (!(await isSandbox(portal))) notFound();
  const canControl = can(role, "sandbox:control");
  const state = await Promise.all([
    readCalendar(portal),
    readFaults(portal),
    listRivalDomains(portal),
    listCaughtMail(portal),
  ]).catch((error: unknown) => {
    if (error instanceof Problem) return error.message;
    throw error;
  });

  const header = (
    <PageHeader
      title="Sandbox"
      description="A practice registry with the real one’s rules. Nothing here reaches the internet."
      actions={
        can(role, "sandbox:administer") && (
          <ButtonLink href="/sandbox/registry" icon={Landmark}>
            Registry desk
          </ButtonLink>
        )
      }
    />
  );
  if (typeof state === "string") {
    return (
      <>
        {header}
        <Notice tone="danger">{state}</Notice>
      </>
    );
  }
  const [calendar, faults, rivalDomains, mail] = state;
  const undecided = await listUndecided(portal, {});
  return (
    <>
      {header}
      <div className="space-y-4">
        <RivalDomainsCard domains={rivalDomains} canControl={canControl} />
        {canControl && undecided.rows.length > 0 && <RivalAnswersCard transfers={undecided.rows} />}
        <div className="grid items-start gap-4 md:grid-cols-2">
          <div className="min-w-0 space-y-4">
            <CalendarCard calendar={calendar} canControl={canControl} />
            {canControl && <RivalTakesCard />}
            <ReportsCard withStatement={can(role, "billing:read")} />
          </div>
          <FaultsCard faults={faults} canControl={canControl} />
        </div>
        {/* A sign-in link would let a role that only reads change a domain. */}
        {canControl && (
          <MailCard mail={mail} baseUrl={baseUrlOf(portal.config)} goesOut={Boolean(portal.config.smtpUrl)} />
        )}
      </div>
    </>
  );
}
