import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { type Column, Table } from "@/components/ui/table";
import { spellCount } from "@/lib/platform/spell-count";
import { listRoutines, type RoutineRow } from "@/lib/runtime/home/list-routines";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Background work" };

const columns: Column<RoutineRow>[] = [
  { header: "Work", cell: ({ name }) => <p className="font-medium first-letter:uppercase">{name}</p> },
  {
    header: "Runs",
    from: "sm",
    cell: ({ every }) => (every === "night" ? "Each night" : `Every ${spellCount(every, "second")}`),
  },
  {
    header: "Last run",
    cell: ({ failure, hasRun }) =>
      failure ? (
        <p className="wrap-anywhere">
          <Badge tone="danger">Failed</Badge> {failure}
        </p>
      ) : (
        <Badge tone={hasRun ? "success" : "neutral"}>{hasRun ? "Succeeded" : "Not run yet"}</Badge>
      ),
  },
];

export default async function BackgroundPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const description = "What fails is tried again by itself. The portal’s log has the details.";
  return (
    <SettingsPage section="background" role={role}>
      <Card flush title="Background work" description={description}>
        <Table label="Routines" columns={columns} rows={await listRoutines(getPortal())} rowKey={({ name }) => name} />
      </Card>
    </SettingsPage>
  );
}
