import type { ReactNode } from "react";
import { GlueWarnings } from "@/components/portfolio/delegation/glue-warnings";
import { editableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { AddHostDialog, DeleteHostDialog, EditHostDialog } from "@/components/portfolio/hosts/host-dialogs";
import { HostUsers } from "@/components/portfolio/hosts/host-users";
import { Card } from "@/components/ui/card";
import type { ListedHost } from "@/lib/portfolio/hosts/list-hosts";
import type { DomainCardProps } from "./card-props";

export function HostsCard({ domain, canWrite, hosts }: DomainCardProps & { hosts: ListedHost[] }): ReactNode {
  const { name, unicodeName, policy, held } = domain;
  // They left with it.
  if (!held) return null;
  if (!policy.can.manageHosts) {
    return (
      <Card title="Hosts">
        <p className="wrap-anywhere text-muted">
          This registry keeps no list of a domain’s hosts. To give one such as ns1.{unicodeName} an address (glue), make
          it a name server of {unicodeName}. Other domains need only its name.
        </p>
      </Card>
    );
  }
  const editable = editableDomain(domain, canWrite);
  return (
    <Card
      title="Hosts"
      description="Name servers under it, for any domain to use."
      actions={editable && <AddHostDialog domain={editable} />}
    >
      {hosts.length > 0 && (
        <ul className="-my-3 divide-y">
          {hosts.map((host) => (
            <li key={host.host} className="flex flex-wrap items-start justify-between gap-x-4 gap-y-2 py-3">
              <div className="min-w-0 flex-1 basis-56 wrap-anywhere">
                <p className="font-medium">{host.unicodeName}</p>
                <p className="font-mono text-xs text-muted">{host.addresses.join(" · ") || "No address"}</p>
                <p className="mt-1 text-muted">
                  Used by {host.usedBy.count > 0 ? <HostUsers host={host} here={name} /> : "none of our domains"}
                </p>
                <GlueWarnings addresses={host.addresses} />
              </div>
              {editable && (
                <div className="flex gap-2">
                  <EditHostDialog domain={editable} host={host} />
                  <DeleteHostDialog domain={editable} host={host} />
                </div>
              )}
            </li>
          ))}
        </ul>
      )}
      {domain.hosts === null ? (
        <p className="text-muted not-first:mt-5">The registry’s list has not been read yet. Refresh to read it.</p>
      ) : (
        hosts.length === 0 && <p className="text-muted">None.</p>
      )}
    </Card>
  );
}
