import type { ReactNode } from "react";
import { IssueDialog } from "@/components/accounts/books/issue-dialog";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { TextLink } from "@/components/ui/link";
import type { Account } from "@/lib/accounts/billing/describe-account";
import { formatPercent } from "@/lib/accounts/billing/typed-figures";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { href } from "@/lib/platform/href";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import { CustomerRateDialog } from "./account-dialogs";
import { AdjustDialog } from "./adjust-dialogs";

export function CustomerBillingCard({
  customer,
  account,
  role,
}: {
  customer: CustomerSummary;
  account: Account;
  role: Role;
}): ReactNode {
  const { rate, uninvoiced, documents, today } = account;
  const [canRead, canWrite] = [can(role, "billing:read"), can(role, "billing:write")];
  const of = { customer: customer.id };
  const linked = (path: string, words: string): ReactNode =>
    canRead ? <TextLink href={path}>{words}</TextLink> : words;
  const waiting = `${formatCents(uninvoiced.netCents + uninvoiced.gstCents)} with GST`;
  return (
    <Card
      title="Billing"
      actions={
        canRead && (
          <>
            <ButtonLink size="sm" href={href("/billing/charges/statement", of)}>
              Statement
            </ButtonLink>
            {canWrite && (
              <>
                <CustomerRateDialog customerId={customer.id} rate={rate} />
                <AdjustDialog customer={customer} size="sm" />
                <IssueDialog customerId={customer.id} today={today} size="sm" />
              </>
            )}
          </>
        )
      }
    >
      <div className="grid items-start gap-x-14 gap-y-2.5 md:grid-cols-2">
        <DescriptionList>
          <Description term="Discount">
            {rate.discountBasisPoints ? formatPercent(rate.discountBasisPoints) : "None"}
          </Description>
          <Description term="GST">
            {rate.zeroRatingEvidence === null ? "Standard rate" : `Zero-rated: ${rate.zeroRatingEvidence}`}
          </Description>
        </DescriptionList>
        <DescriptionList>
          <Description term="To invoice">
            {uninvoiced.count === 0
              ? "Nothing"
              : linked(href("/billing/charges", { ...of, show: "uninvoiced" }), waiting)}
          </Description>
          <Description term="Issued">
            {documents === 0 ? "Nothing" : linked(href("/billing/invoices", of), spellCount(documents, "document"))}
          </Description>
        </DescriptionList>
      </div>
    </Card>
  );
}
