"use client";

import { type ReactNode, useEffect } from "react";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import type { Json } from "@/components/runtime/shell/fetch-json";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { CheckboxField } from "@/components/ui/form/fields";
import { formatDate } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { formatCents } from "@/lib/platform/money";
import type { RenewalQuote } from "@/lib/portfolio/domains/quote-terms";
import { describeTerm } from "@/lib/registry/names/terms";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { renew } from "@/server/actions/portfolio/domains";
import { agreedPremium, PremiumField } from "./premium-field";
import { TermPicker, TermSummary, usualTerm } from "./term-picker";

interface Props {
  quote: Json<RenewalQuote>;
  /** Called after a refusal, which may mean that the expiry has moved. */
  requote: () => unknown;
  result: (operation: OperationView) => ReactNode;
}

interface Values {
  termMonths: number;
  afterwards?: "renew" | "cancel";
  premiumCents?: number;
  /** By the expiry that was confirmed, so that a tick never carries over to a later one. */
  confirmed: Record<number, boolean>;
}

const afterwards = [
  { value: "renew", label: "Keep renewing it" },
  { value: "cancel", label: "Cancel it at the new expiry" },
];

export function RenewForm({ quote, requote, result }: Props): ReactNode {
  const { name, currentExpiry, terms, recent } = quote;
  const expiry = Date.parse(currentExpiry);
  const termOf = (values: Values): (typeof terms)[number] | undefined =>
    terms.find(({ termMonths }) => termMonths === values.termMonths) ?? terms[0];

  const write = useWriteForm<Values>({
    initial: { termMonths: usualTerm(terms), confirmed: {} },
    async action(values) {
      if (recent && !values.confirmed[expiry]) {
        const message = "Tick this to renew it again.";
        return { ok: false, code: "invalid", message, fields: { [`confirmed.${expiry}`]: message } };
      }
      const { termMonths, price, premiumCents: fee } = termOf(values) ?? {};
      const premiumCents = agreedPremium(values.premiumCents, fee);
      const quoted = { quotedCents: price?.totalCents, quotedCustomerId: quote.customerId };
      return renew({ ...values, name, currentExpiry, termMonths, premiumCents, ...quoted });
    },
  });
  const { form, accepted, refused } = write;
  const refusedId = refused?.id;
  useEffect(() => {
    if (refusedId) requote();
  }, [refusedId, requote]);

  const term = termOf(form.values);
  if (accepted || !term) return accepted && result(accepted);
  return (
    <WriteDialogForm
      write={write}
      label="Renew"
      submit={`Renew until ${formatDate(term.expiresAt)} for ${formatCents(term.price.totalCents)}`}
    >
      {recent && (
        <Notice tone="warning" title="This domain was renewed recently">
          <p>
            {recent.by} renewed it for {describeTerm(recent.termMonths)} on <NzDate value={recent.at} time />, which
            moved its expiry from <NzDate value={recent.from} /> to <NzDate value={recent.to} />.
          </p>
          <CheckboxField name={`confirmed.${expiry}`} label="I mean to renew it again" />
        </Notice>
      )}
      <TermPicker terms={terms} />
      {quote.setToCancel && (
        <ChoiceField name="afterwards" label="It is set to cancel at expiry. After this term:" options={afterwards} />
      )}
      <div className="rounded-lg border bg-sunken p-4">
        <TermSummary term={term} from={currentExpiry} />
      </div>
      <PremiumField cents={term.premiumCents} />
    </WriteDialogForm>
  );
}
