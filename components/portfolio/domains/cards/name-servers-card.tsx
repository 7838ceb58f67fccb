import type { ReactNode } from "react";
import { GlueWarnings } from "@/components/portfolio/delegation/glue-warnings";
import { editableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { NameServersDialog } from "@/components/portfolio/domains/edit/name-servers-dialog";
import { Card } from "@/components/ui/card";
import { Warnings } from "@/components/ui/form/warnings";
import { isBanned } from "@/lib/portfolio/domains/registry-bans";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { DomainCardProps } from "./card-props";

export function NameServersCard({ domain, canWrite }: DomainCardProps): ReactNode {
  const { nameServers, delegated } = domain;
  const editable = editableDomain(domain, canWrite);
  const why = isBanned(domain, "hold") ? "The registry has it on hold" : !delegated && "Delegation is off";
  return (
    <Card
      title="Name servers"
      actions={editable && <NameServersDialog domain={editable} />}
      description={why && nameServers.length > 0 && `${why}, so these are not in the DNS.`}
    >
      {nameServers.length === 0 ? (
        <p className="text-muted">None, so the domain’s website and mail do not work.</p>
      ) : (
        <ul className="space-y-2 wrap-anywhere">
          {nameServers.map(({ host, addresses }) => (
            <li key={host}>
              {unicodeOf(host)}
              {addresses.length > 0 && <p className="font-mono text-xs text-muted">{addresses.join(" · ")}</p>}
              {!domain.policy.can.manageHosts && <GlueWarnings addresses={addresses} />}
            </li>
          ))}
        </ul>
      )}
      <Warnings warnings={domain.stoppedHosts} />
    </Card>
  );
}
