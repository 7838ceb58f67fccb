import { Unplug } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConnectionCards } from "@/components/runtime/settings/connection-cards";
import { AddConnectionDialog } from "@/components/runtime/settings/connection-dialogs";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { isSandbox } from "@/lib/platform/sandbox";
import { listConnections, offerConnections } from "@/lib/portfolio/connections/list-connections";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Connections" };

export default async function ConnectionsPage(): Promise<ReactNode> {
  const { role } = await requireStaff("settings:write");
  const portal = getPortal();
  const [connections, sandbox] = await Promise.all([listConnections(portal), isSandbox(portal)]);
  const offers = (sandbox ? [] : offerConnections(connections)).map((offer, at) => (
    <AddConnectionDialog
      key={`${offer.zone} ${offer.protocol}`}
      offer={offer}
      primary={at === 0 && connections.length === 0}
    />
  ));
  return (
    <SettingsPage section="connections" role={role}>
      {connections.map((connection) => (
        <ConnectionCards key={connection.id} connection={connection} sandbox={sandbox} now={portal.clock.real()} />
      ))}
      {connections.length > 0 ? (
        <div className="flex flex-wrap gap-2 empty:hidden">{offers}</div>
      ) : (
        <Card>
          <EmptyState icon={Unplug} title="No registry is connected yet" action={offers}>
            The .nz registry speaks EPP today. You need its address, and your account’s details.
          </EmptyState>
        </Card>
      )}
    </SettingsPage>
  );
}
