"use client";

import type { ReactNode } from "react";
import { CustomerPicker } from "@/components/accounts/customers/customer-picker";
import { NameServerEditor } from "@/components/portfolio/delegation/name-server-editor";
import { ContactChoice } from "@/components/registry/contacts/contact-choice";
import { contactRoleNames } from "@/components/registry/contacts/contact-details";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { CheckboxField, GroupError, SelectField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import type { BulkActionType } from "@/lib/bulk/actions/bulk-action";
import { type ContactRole, contactRoles } from "@/lib/registry/model";
import { describeTerm } from "@/lib/registry/names/terms";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const ifSetToCancel = [
  { value: "skip", label: "Leave it out" },
  { value: "renew", label: "Renew it, and keep renewing" },
  { value: "cancel", label: "Renew it, and cancel after this term" },
];

const turns = [
  { value: "on", label: "Withhold them", hint: "Only for individuals who are not in significant trade." },
  { value: "off", label: "Show them", hint: "Anyone can look them up." },
];

/** No host lies inside it, so the editor asks for no glue, which belongs to one domain alone. */
const noDomain = { name: "invalid", unicodeName: "invalid" };

/** What each action needs to be told. */
export function ActionFields({ type, policy }: { type: BulkActionType; policy: ZonePolicy }): ReactNode {
  const changing = useField<Record<ContactRole, boolean>>("changing").value;
  const terms = policy.terms.offeredMonths.map((value) => ({ value, label: describeTerm(value) }));
  const term = <SelectField name="termMonths" label="Term" options={terms} />;
  const nameServers = (hint: string): ReactNode => (
    <fieldset className="min-w-0 space-y-2">
      <legend className="font-medium">Name servers</legend>
      <p className="text-xs text-muted">{hint}</p>
      <NameServerEditor domain={noDomain} policy={policy} />
    </fieldset>
  );

  switch (type) {
    case "renew":
      return (
        <>
          {term}
          <ChoiceField name="ifSetToCancel" label="If a domain is set to cancel at expiry" options={ifSetToCancel} />
        </>
      );
    case "register":
      return (
        <>
          {term}
          <CustomerPicker />
          {policy.privacy !== "none" && (
            <CheckboxField
              name="privacy"
              label="Keep the address and phone number out of the Whois"
              hint="The customer is the registrant. Only for an individual who is not in significant trade."
            />
          )}
          {nameServers("Optional. Without them each name is held, but has no website or mail.")}
        </>
      );
    case "privacy":
      return <ChoiceField name="turn" label="Addresses and phone numbers in the Whois" options={turns} />;
    case "transfer":
      return <CustomerPicker />;
    case "nameServers":
      return nameServers("These replace all that each domain has now.");
    case "contacts":
      return (
        <>
          {contactRoles.map((role) => (
            <div key={role} className="space-y-2">
              <CheckboxField name={`changing.${role}`} label={`Change the ${contactRoleNames[role].toLowerCase()}`} />
              {changing[role] && (
                <div className="pl-6.5">
                  <ContactChoice name={`contacts.${role}`} role={role} policy={policy} anyZone />
                </div>
              )}
            </div>
          ))}
          <GroupError name="changing" />
        </>
      );
    case "cancel":
      return (
        <p className="text-muted">
          A cancelled domain’s website and mail stop.{" "}
          {policy.restoreDays > 0
            ? `A .${policy.zone} name can be uncancelled for ${policy.restoreDays} days, unless it is in its first ${policy.graceDays.registration} days, when it is freed at once.`
            : `A .${policy.zone} name is freed at once.`}
        </p>
      );
  }
}
