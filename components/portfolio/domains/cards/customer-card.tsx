import type { ReactNode } from "react";
import { CustomerDialog } from "@/components/portfolio/domains/edit/customer-dialog";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { TextLink } from "@/components/ui/link";
import type { DomainCardProps } from "./card-props";

export function CustomerCard({ domain, canWrite }: DomainCardProps): ReactNode {
  const { name, unicodeName, customer, held, registrantRef } = domain;
  return (
    <Card
      title="Customer"
      actions={canWrite && <CustomerDialog name={name} unicodeName={unicodeName} customerId={customer?.id} />}
    >
      {customer ? (
        <DescriptionList>
          <Description term="Name">
            <TextLink href={`/customers/${customer.id}`}>{customer.name}</TextLink>
          </Description>
          <Description term="Organisation">{customer.organisation}</Description>
          <Description term="Email">{customer.email}</Description>
          <Description term="Reference">
            {customer.reference}
            {held && domain.policy.can.holdReference && registrantRef !== customer.reference && (
              <p className="text-xs text-muted">The registry has {registrantRef ?? "no reference"}.</p>
            )}
          </Description>
          <Description term="Domains">
            <TextLink href={`/domains?customer=${customer.id}`}>See all of theirs</TextLink>
          </Description>
        </DescriptionList>
      ) : (
        <p className="text-muted">This domain has no customer, so nobody is billed for it.</p>
      )}
    </Card>
  );
}
