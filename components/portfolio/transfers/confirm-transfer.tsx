"use client";

import type { ReactNode } from "react";
import { CustomerPicker, customerValues } from "@/components/accounts/customers/customer-picker";
import { DomainArrival } from "@/components/portfolio/domains/domain-arrival";
import { agreedPremium, PremiumField } from "@/components/portfolio/domains/premium-field";
import { TermSummary } from "@/components/portfolio/domains/term-picker";
import { useCustomerQuote } from "@/components/portfolio/domains/use-customer-quote";
import { WhoisDetails } from "@/components/portfolio/find/whois-details";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteError } from "@/components/registry/operations/write-error";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Form, SubmitButton } from "@/components/ui/form/form";
import { Notice } from "@/components/ui/notice";
import { QueryFailed } from "@/components/ui/query-failed";
import { TakeFocus } from "@/components/ui/take-focus";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { formatCents } from "@/lib/platform/money";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import type { TransferCheck } from "@/lib/portfolio/transfers/check-transfer";
import type { TransferQuote } from "@/lib/portfolio/transfers/quote-transfer";
import { describeTerm } from "@/lib/registry/names/terms";
import { transfer } from "@/server/actions/portfolio/transfer-in";

interface Props {
  check: TransferCheck;
  udai: string;
  /** Whoever was chosen before going back. */
  customer?: CustomerSummary;
  onBack: (customer?: CustomerSummary) => void;
  onAnother: () => void;
}

export function ConfirmTransfer({ check, udai, customer, onBack, onAnother }: Props): ReactNode {
  const { name, unicodeName, whois, policy } = check;
  const { label, checkable } = policy.transferCode;
  const { waitDays } = policy.transfers;
  const { form, accepted, refused } = useWriteForm({
    initial: { name, udai, ...customerValues(customer), premiumCents: undefined as number | undefined },
    action: (values): ReturnType<typeof transfer> => transfer({ ...values, ...shownPrice(values.premiumCents) }),
  });
  const { customerId } = form.values;
  const enabled = check.quote !== null && customerId !== "";
  const theirs = useCustomerQuote<TransferQuote | null>({ kind: "transfer", name, customerId, enabled, refused });
  const quote = theirs.data ?? check.quote;
  function shownPrice(ticked: number | undefined): { quotedCents?: number; premiumCents?: number } {
    return { quotedCents: quote?.price.totalCents ?? 0, premiumCents: agreedPremium(ticked, quote?.premiumCents) };
  }

  if (accepted) {
    return (
      <DomainArrival
        operation={accepted}
        title={`${unicodeName} ${accepted.expiresAt ? "is now with us" : "has been asked for"}`}
        codeLabel={label}
        another={<Button onClick={onAnother}>Transfer another</Button>}
      />
    );
  }
  return (
    <Form form={form} label="Transfer">
      <TakeFocus>
        {!hasCodes(policy.transferCode) ? (
          <Notice title={`${unicodeName} can be asked for`} />
        ) : checkable ? (
          <Notice tone="success" title={`The ${label} is right for ${unicodeName}`} />
        ) : (
          <Notice title={`${unicodeName} can move, if the ${label} is right`}>
            The registry checks that only as it takes the transfer. A wrong one costs nothing, and you can try another.
          </Notice>
        )}
        {check.warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        {waitDays > 0 && (
          <Notice>Its registrar has {waitDays} days to answer. You can withdraw the request until then.</Notice>
        )}
        {whois.status === "cancelled" && (
          <Notice tone="warning">This domain is cancelled, and will still be cancelled after it moves.</Notice>
        )}
      </TakeFocus>
      <Card title={unicodeName} description="Its contacts and name servers come with it, unchanged.">
        <WhoisDetails whois={whois} />
      </Card>
      <Card title="Customer" description="Who is billed for its renewals.">
        <CustomerPicker hideLabel />
      </Card>
      {quote && (
        <Card
          title="Price"
          description={`The transfer adds ${describeTerm(quote.termMonths)}, which is charged once it has moved.`}
        >
          <div className="max-w-sm space-y-4">
            <TermSummary term={{ ...quote, expiresAt: check.expiresAt }} from={whois.expiresAt} />
            <PremiumField cents={quote.premiumCents} />
            {theirs.error && <QueryFailed title="This customer’s price could not be fetched" query={theirs} />}
          </div>
        </Card>
      )}
      <WriteError refused={refused} />
      <div className="flex flex-wrap gap-2">
        <SubmitButton className="wrap-anywhere" busy={form.pending || theirs.isLoading}>
          Transfer {unicodeName} in{quote && ` for ${formatCents(quote.price.totalCents)}`}
        </SubmitButton>
        <Button onClick={() => onBack(form.values.customer)}>
          {refused?.fault?.cause === "wrongCode" ? "Try another code" : "Back"}
        </Button>
      </div>
    </Form>
  );
}
