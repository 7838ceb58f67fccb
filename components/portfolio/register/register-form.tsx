"use client";

import type { ReactNode } from "react";
import { CustomerPicker, customerValues } from "@/components/accounts/customers/customer-picker";
import { DsEditor, type DsValues } from "@/components/portfolio/delegation/ds-editor";
import { NameServerEditor, nameServerRows } from "@/components/portfolio/delegation/name-server-editor";
import { DomainArrival } from "@/components/portfolio/domains/domain-arrival";
import { agreedPremium, PremiumField } from "@/components/portfolio/domains/premium-field";
import { type Term, TermPicker, TermSummary, usualTerm } from "@/components/portfolio/domains/term-picker";
import { useCustomerQuote } from "@/components/portfolio/domains/use-customer-quote";
import { blankChoice, ContactChoice } from "@/components/registry/contacts/contact-choice";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteError } from "@/components/registry/operations/write-error";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CheckboxField } from "@/components/ui/form/fields";
import { Form, SubmitButton } from "@/components/ui/form/form";
import { formatDate } from "@/components/ui/format-date";
import { QueryFailed } from "@/components/ui/query-failed";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { formatCents } from "@/lib/platform/money";
import type { RegistrationQuote, TermQuote } from "@/lib/portfolio/domains/quote-terms";
import { contactRoles } from "@/lib/registry/model";
import { register } from "@/server/actions/portfolio/register";

interface Props {
  quote: RegistrationQuote;
  customer: CustomerSummary | undefined;
  caution: ReactNode;
}

export function RegisterForm({ quote, customer, caution }: Props): ReactNode {
  const { name, unicodeName, policy } = quote;
  const { form, accepted, refused } = useWriteForm({
    initial: {
      ...customerValues(customer),
      termMonths: usualTerm(quote.terms),
      contacts: {
        registrant: blankChoice("customer"),
        admin: blankChoice("default"),
        technical: blankChoice("default"),
      },
      privacy: false,
      premiumCents: undefined as number | undefined,
      nameServers: nameServerRows(),
      dsRecords: [] as DsValues[],
    },
    action: (values): ReturnType<typeof register> => register({ ...values, name, ...shownPrice(values.premiumCents) }),
  });
  const { customerId } = form.values;
  const enabled = customerId !== (customer?.id ?? "");
  const theirs = useCustomerQuote<TermQuote[]>({ kind: "registration", name, customerId, enabled, refused });
  const terms: Term[] = theirs.data ?? quote.terms;
  const term = terms.find(({ termMonths }) => termMonths === form.values.termMonths);
  function shownPrice(ticked: number | undefined): { quotedCents?: number; premiumCents?: number } {
    return { quotedCents: term?.price.totalCents, premiumCents: agreedPremium(ticked, term?.premiumCents) };
  }

  if (accepted) {
    return (
      <DomainArrival
        operation={accepted}
        codeLabel={policy.transferCode.label}
        title={`${unicodeName} is registered`}
        another={<ButtonLink href="/find">Find another name</ButtonLink>}
      />
    );
  }
  return (
    <Form
      form={form}
      label="Register"
      className="grid items-start gap-4 md:grid-cols-[minmax(0,1fr)_20rem] xl:grid-cols-[minmax(0,1fr)_22rem]"
    >
      <div className="min-w-0 space-y-4">
        {caution}
        <Card title="Customer" description="Who is billed for this domain.">
          <CustomerPicker hideLabel />
        </Card>
        <Card
          title="Contacts"
          description="The registrant holds the name. Each contact is kept at the registry as a handle."
        >
          <div className="space-y-4">
            {contactRoles
              .filter((role) => policy.contacts.roles.includes(role))
              .map((role) => (
                <ContactChoice
                  key={role}
                  name={`contacts.${role}`}
                  role={role}
                  policy={policy}
                  customerId={form.values.customerId}
                />
              ))}
            {policy.privacy !== "none" && (
              <CheckboxField
                name="privacy"
                label="Keep addresses and phone numbers out of the Whois"
                hint={`Only for individuals who are not in significant trade. ${policy.privacy === "contact" ? "An existing handle keeps its own setting." : "It covers all of the domain’s contacts."}`}
              />
            )}
          </div>
        </Card>
        <Card
          title="Name servers"
          description={`Optional${policy.nameServers.min > 1 ? `, but give at least ${policy.nameServers.min} if any` : ""}. Without them the name is held, but has no website or mail.`}
        >
          <NameServerEditor domain={quote} policy={policy} />
        </Card>
        {policy.ds.max > 0 && (
          <Card title="DNSSEC" description="Optional. The domain’s DNS host supplies these records.">
            <DsEditor name={name} policy={policy} />
          </Card>
        )}
      </div>
      <Card title="Summary" className="md:sticky md:top-18 lg:top-6">
        <div className="space-y-4">
          <TermPicker terms={terms} />
          {term && <TermSummary term={term} />}
          <PremiumField cents={term?.premiumCents} />
          {theirs.error && <QueryFailed title="This customer’s price could not be fetched" query={theirs} />}
          <WriteError refused={refused} />
          {term && (
            <SubmitButton className="w-full" busy={form.pending || theirs.isLoading}>
              Register until {formatDate(term.expiresAt)} for {formatCents(term.price.totalCents)}
            </SubmitButton>
          )}
          {policy.graceDays.registration > 0 && (
            <p className="text-xs text-muted">
              Cancelling within {policy.graceDays.registration} days undoes the charge.
            </p>
          )}
        </div>
      </Card>
    </Form>
  );
}
