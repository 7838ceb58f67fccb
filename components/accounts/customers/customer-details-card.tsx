import type { ReactNode } from "react";
import { addressLines } from "@/components/registry/contacts/contact-details";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { TextLink } from "@/components/ui/link";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import type { CustomerDetail } from "@/lib/portfolio/customers/get-customer";
import { formatPhone } from "@/lib/registry/contacts/phone";

export function CustomerDetailsCard({ customer }: { customer: CustomerDetail }): ReactNode {
  const { id, email, phone, address, reference, createdAt, holdings, merged } = customer;
  return (
    <Card title="Details">
      <DescriptionList>
        <Description term="Reference">{reference}</Description>
        <Description term="Email">{email}</Description>
        <Description term="Phone">{formatPhone(phone)}</Description>
        <Description term="Address">
          <span className="whitespace-pre-line">{addressLines(address)}</span>
        </Description>
        <Description term="Added">
          <NzDate value={createdAt} />
        </Description>
        <Description term="Charged">
          <Money cents={holdings.chargedCents} /> <span className="text-muted">in all, with GST</span>
        </Description>
        <Description term="Merged in">{merged.map((one) => `${one.name} (${one.reference})`).join(", ")}</Description>
        <Description term="Domains">
          {holdings.domains > 0 && <TextLink href={`/domains?customer=${id}`}>Open in the domain list</TextLink>}
        </Description>
      </DescriptionList>
    </Card>
  );
}
