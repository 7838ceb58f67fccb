"use client";

import type { ReactNode } from "react";
import { register } from "@/app/(staff)/register/actions";
import { blankChoice, ContactChoice } from "@/components/contacts/contact-choice";
import { CustomerPicker, customerValues } from "@/components/customers/customer-picker";
import { DsEditor, type DsValues } from "@/components/dns/ds-editor";
import { NameServerEditor, nameServerRows } from "@/components/dns/name-server-editor";
import { DomainArrival } from "@/components/domains/domain-arrival";
import { TermPicker, TermSummary, usualTerm } from "@/components/domains/term-picker";
import { CheckboxField } from "@/components/form/fields";
import { Form, SubmitButton } from "@/components/form/form";
import { useWriteForm } from "@/components/operations/use-write-form";
import { WriteError } from "@/components/operations/write-error";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatDate } from "@/components/ui/format-date";
import type { CustomerSummary } from "@/lib/customers/search-customers";
import type { RegistrationQuote, TermQuote } from "@/lib/domains/quote-terms";
import { formatCents } from "@/lib/platform/money";
import { contactRoles } from "@/lib/registry/model";

interface Props {
  quote: RegistrationQuote;
  customer: CustomerSummary | undefined;
  caution: ReactNode;
}

export function RegisterForm({ quote, customer, caution }: Props): ReactNode {
  const { name, unicodeName, policy, terms } = quote;
  const termOf = (months: number): TermQuote | undefined => terms.find(({ termMonths }) => termMonths === months);
  const { form, accepted, refused } = useWriteForm({
    initial: {
      ...customerValues(customer),
      termMonths: usualTerm(terms),
      contacts: {
        registrant: blankChoice("customer"),
        admin: blankChoice("default"),
        technical: blankChoice("default"),
      },
      privacy: false,
      nameServers: nameServerRows(),
      dsRecords: [] as DsValues[],
    },
    action: (values) => register({ ...values, name, quotedCents: termOf(values.termMonths)?.price.totalCents }),
  });
  const term = termOf(form.values.termMonths);

  if (accepted) {
    return (
      <DomainArrival
        operation={accepted}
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
            {contactRoles.map((role) => (
              <ContactChoice key={role} name={`contacts.${role}`} role={role} customerId={form.values.customerId} />
            ))}
            {policy.privacy === "contact" && (
              <CheckboxField
                name="privacy"
                label="Keep addresses and phone numbers out of the Whois"
                hint="Only for individuals who are not in significant trade. An existing handle keeps its own setting."
              />
            )}
          </div>
        </Card>
        <Card title="Name servers" description="Optional. Without them the name is held, but has no website or mail.">
          <NameServerEditor domain={quote} policy={policy} />
        </Card>
        <Card title="DNSSEC" description="Optional. The domain’s DNS host supplies these records.">
          <DsEditor name={name} policy={policy} />
        </Card>
      </div>
      <Card title="Summary" className="md:sticky md:top-18 lg:top-6">
        <div className="space-y-4">
          <TermPicker terms={terms} />
          {term && <TermSummary term={term} />}
          <WriteError refused={refused} />
          {term && (
            <SubmitButton className="w-full">
              Register until {formatDate(term.expiresAt)} for {formatCents(term.price.totalCents)}
            </SubmitButton>
          )}
          <p className="text-xs text-muted">
            Cancelling within {policy.graceDays.registration} days undoes the charge.
          </p>
        </div>
      </Card>
    </Form>
  );
}
