import { Download, FileText, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { NzDate } from "@/components/ui/nz-date";
import { Table } from "@/components/ui/table";
import { Tabs } from "@/components/ui/tabs";
import { href } from "@/lib/platform/href";
import { type DeskJob, deskJobs, jobLabels, labelOfJob } from "@/lib/runtime/sandbox/desk/jobs";
import type { RegistryDesk } from "@/lib/runtime/sandbox/desk/read-desk";

export function FilesCard({ files }: Pick<RegistryDesk, "files">): ReactNode {
  const groups = [
    { title: "Zones", files: files.filter(({ serial }) => serial !== null) },
    { title: "Reports", files: files.filter(({ serial }) => serial === null) },
  ];
  return (
    <Card title="Zone files and reports" description="The latest that the jobs have made.">
      {files.length === 0 && (
        <EmptyState icon={FileText} title="Nothing has been built yet">
          Run “{jobLabels.BuildDnsZoneFiles}” to get a file for each zone.
        </EmptyState>
      )}
      <div className="space-y-4">
        {groups.map(
          ({ title, files: [first, ...rest] }) =>
            first && (
              <div key={title}>
                <h3 className="font-medium">{title}</h3>
                {first.serial !== null && (
                  <p className="text-muted">
                    Built <NzDate value={first.madeAt} time />, with the serial {first.serial}.
                  </p>
                )}
                <div className="mt-2 flex flex-wrap gap-2">
                  {[first, ...rest].map(({ name }) => (
                    <ButtonLink
                      key={name}
                      size="sm"
                      icon={Download}
                      href={href("/api/sandbox/files", { name })}
                      download
                    >
                      {name}
                    </ButtonLink>
                  ))}
                </div>
              </div>
            ),
        )}
      </div>
    </Card>
  );
}

export function RunLogsCard({ runLogs, job }: Pick<RegistryDesk, "runLogs"> & { job?: DeskJob }): ReactNode {
  const tabs = [undefined, ...deskJobs].map((each) => ({
    label: each ? jobLabels[each] : "All",
    href: `${href("/sandbox/registry", { job: each })}#run-logs`,
    current: each === job,
  }));
  return (
    <div id="run-logs">
      <Card flush title="Run logs" description="The latest runs, newest first.">
        <div className="*:mb-0 *:px-4 sm:*:px-5">
          <Tabs label="Run logs by job" tabs={tabs} />
        </div>
        {runLogs.length === 0 ? (
          <EmptyState icon={ScrollText} title={job ? "This job has not run" : "No job has run"} />
        ) : (
          <Table
            label="Run logs"
            rows={runLogs.map((log, index) => ({ ...log, index }))}
            rowKey={({ index }) => index}
            columns={[
              {
                header: "Run",
                cell: (log) => (
                  <div className="sm:whitespace-nowrap">
                    <p className="font-medium">{labelOfJob(log.job)}</p>
                    <p className="text-muted">
                      <NzDate value={log.at} time />
                    </p>
                  </div>
                ),
              },
              {
                ...{ header: "Status", from: "sm" },
                cell: ({ status }) => <Badge tone={status === "Successful" ? "success" : "warning"}>{status}</Badge>,
              },
              { header: "Details", cell: ({ details }) => <span className="wrap-anywhere text-muted">{details}</span> },
            ]}
          />
        )}
      </Card>
    </div>
  );
}
