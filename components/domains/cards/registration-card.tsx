import type { ReactNode } from "react";
import { Expiry } from "@/components/domains/expiry";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { NzDate } from "@/components/ui/nz-date";
import { describeTerm } from "@/lib/domains/terms";
import type { DomainCardProps } from "./card-props";

export function RegistrationCard({ domain, now }: DomainCardProps): ReactNode {
  const atExpiry = domain.atExpiry === "cancel" ? "Cancels" : `Renews for ${describeTerm(domain.renewalTermMonths)}`;
  return (
    <Card title="Registration">
      <DescriptionList>
        <Description term="Expires">
          <Expiry domain={domain} now={now} time />
        </Description>
        <Description term="At expiry">{domain.status === "active" && atExpiry}</Description>
        <Description term="Registered">
          <NzDate value={domain.registeredAt} />
        </Description>
        <Description term="Last changed">{domain.changedAt && <NzDate value={domain.changedAt} time />}</Description>
      </DescriptionList>
    </Card>
  );
}
