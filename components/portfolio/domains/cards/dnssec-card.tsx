import type { ReactNode } from "react";
import { describeAlgorithm, describeDigestType } from "@/components/portfolio/delegation/ds-names";
import { DnssecDialog } from "@/components/portfolio/domains/edit/dnssec-dialog";
import { editableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { Card } from "@/components/ui/card";
import type { DomainCardProps } from "./card-props";

export function DnssecCard({ domain, canWrite }: DomainCardProps): ReactNode {
  const { dsRecords } = domain;
  const editable = editableDomain(domain, canWrite);
  const offered = domain.policy.ds.max > 0;
  return (
    <Card title="DNSSEC" actions={editable && offered && <DnssecDialog domain={editable} />}>
      {dsRecords.length === 0 ? (
        <p className="text-muted">{offered ? "Off: there are no DS records." : "This registry takes no DS records."}</p>
      ) : (
        <ul className="space-y-3">
          {dsRecords.map(({ keyTag, algorithm, digestType, digest }) => (
            <li key={`${keyTag} ${algorithm} ${digest}`}>
              <p className="font-medium">Key tag {keyTag}</p>
              <p className="text-muted">
                Algorithm {describeAlgorithm(algorithm)}, digest type {describeDigestType(digestType)}
              </p>
              <p className="mt-0.5 font-mono text-xs break-all text-muted">{digest}</p>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
