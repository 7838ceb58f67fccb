import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { AdjustCard, BanCard, LockCard, OpenZoneCard, RunJobCard } from "@/components/runtime/registry-desk/desk-forms";
import { FilesCard, RunLogsCard } from "@/components/runtime/registry-desk/job-cards";
import { ParametersCard, PricesCard, RegistrarsCard } from "@/components/runtime/registry-desk/setting-cards";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { deskQuery, readRegistryDesk } from "@/lib/runtime/sandbox/desk/read-desk";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Registry desk" };

export default async function RegistryDeskPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("sandbox:administer");
  const portal = getPortal();
  if (!(await isSandbox(portal))) notFound();
  const query = deskQuery.parse(await readQuery(searchParams));
  const desk = await readRegistryDesk(portal, query).catch((error: unknown) => {
    if (error instanceof Problem) return error.message;
    throw error;
  });

  return (
    <>
      <PageHeader
        title="Registry desk"
        description="Do what the registry’s own staff would. A change to the SRS is a signed request from its account."
        back={{ href: "/sandbox", label: "Sandbox" }}
      />
      {typeof desk === "string" ? (
        <Notice tone="danger">{desk}</Notice>
      ) : (
        <div className="space-y-4">
          <div className="grid items-start gap-4 lg:grid-cols-2">
            <div className="min-w-0 space-y-4">
              <RegistrarsCard registrars={desk.registrars} />
              <LockCard />
              <BanCard />
              <AdjustCard registrars={desk.registrars.filter(({ holdsDomains }) => holdsDomains)} />
            </div>
            <div className="min-w-0 space-y-4">
              <PricesCard prices={desk.prices} now={desk.now} />
              <ParametersCard parameters={desk.parameters} />
              <OpenZoneCard />
            </div>
          </div>
          <div className="grid items-start gap-4 lg:grid-cols-2">
            <RunJobCard schedules={desk.schedules} />
            <FilesCard files={desk.files} />
          </div>
          <RunLogsCard runLogs={desk.runLogs} job={query.job} />
        </div>
      )}
    </>
  );
}
