import type { ReactNode } from "react";
import { editableDomain } from "@/components/domains/edit/editable-domain";
import { NameServersDialog } from "@/components/domains/edit/name-servers-dialog";
import { Card } from "@/components/ui/card";
import { unicodeOf } from "@/lib/domains/domain-name";
import type { DomainCardProps } from "./card-props";

export function NameServersCard({ domain, canWrite }: DomainCardProps): ReactNode {
  const { nameServers, delegated } = domain;
  const editable = editableDomain(domain, canWrite);
  return (
    <Card
      title="Name servers"
      actions={editable && <NameServersDialog domain={editable} />}
      description={!delegated && nameServers.length > 0 && "Delegation is off, so these are not in the DNS."}
    >
      {nameServers.length === 0 ? (
        <p className="text-muted">None, so the domain’s website and mail do not work.</p>
      ) : (
        <ul className="space-y-2 wrap-anywhere">
          {nameServers.map(({ host, addresses }) => (
            <li key={host}>
              {unicodeOf(host)}
              {addresses.length > 0 && <p className="font-mono text-xs text-muted">{addresses.join(" · ")}</p>}
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
