import type { ReactNode } from "react";
import { describeAlgorithm, describeDigestType } from "@/components/dns/ds-names";
import { Card } from "@/components/ui/card";
import type { DomainCardProps } from "./card-props";

export function DnssecCard({ domain: { dsRecords } }: DomainCardProps): ReactNode {
  return (
    <Card title="DNSSEC">
      {dsRecords.length === 0 ? (
        <p className="text-muted">Off: there are no DS records.</p>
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
