import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ChangePage } from "@/components/channels/registrants/page-parts";
import { PlainForm, PlainSelect, PlainText, PlainTick } from "@/components/ui/form/plain-form";
import { roleWords } from "@/lib/channels/registrants/edit-own-domain";
import { showContacts } from "@/lib/channels/registrants/own-domains";
import { announceFollowers, followersOf } from "@/lib/portfolio/domains/stand-ins";
import { countries } from "@/lib/registry/contacts/countries";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { removeContact, saveContact } from "@/server/actions/channels/my-domains";
import { fromDatabase } from "@/server/portal";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Contact details" };

const countryOptions = countries.map(({ code, name }) => ({ value: code, label: name }));

export default async function ContactPage(props: {
  params: Promise<{ name: string; role: string }>;
}): Promise<ReactNode> {
  const { registrant, domain } = await requireOwnPage(props.params);
  const asked = (await props.params).role;
  const role = domain.policy.contacts.roles.find((one) => one === asked) ?? notFound();
  const contact = (await fromDatabase(showContacts, registrant, domain))[role];
  const was = typedContact(contact ?? { name: "", email: "" });
  const { address, ...details } = was;
  const within = (path: string, fields: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(fields).map(([field, value]) => [`${path}.${field}`, value]));
  const initial = {
    ...within("contact", details),
    ...within("contact.address", { ...address, country: contact?.address?.country ?? "NZ" }),
    newHolder: "",
  };
  const { oneName } = domain.policy.contacts;
  const followers =
    role === "registrant" ? announceFollowers(followersOf(domain.contacts, domain.policy), domain.policy) : "";
  const hidden = (): Record<string, string> => ({ key: crypto.randomUUID(), name: domain.name, role });

  return (
    <ChangePage
      domain={domain}
      title={`Change the ${roleWords[role]}’s details`}
      lead={`This changes ${domain.unicodeName} only. ${followers} To change the address that you sign in with, write to us.`}
    >
      <PlainForm action={saveContact} hidden={hidden()} initial={initial} was={was} submit="Save the details">
        <PlainText name="contact.name" label="Name" hint="A person or an organisation." autoComplete="name" />
        {!oneName && (
          <PlainText
            name="contact.organisation"
            label="Organisation"
            hint="If the person above acts for one."
            autoComplete="organization"
            optional
          />
        )}
        {role === "registrant" && (
          <PlainTick
            name="newHolder"
            label="I am giving this domain a new holder"
            hint={`Needed only if you change the name${oneName ? "" : " or the organisation"}. The holder has the legal right to the domain.`}
          />
        )}
        <PlainText name="contact.email" label="Email address" type="email" autoComplete="email" />
        <PlainText name="contact.phone" label="Phone" type="tel" autoComplete="tel" />
        {details.fax && <PlainText name="contact.fax" label="Fax" type="tel" optional />}
        <PlainText name="contact.address.line1" label="Street address" autoComplete="address-line1" />
        <PlainText name="contact.address.line2" label="Suburb or second line" autoComplete="address-line2" optional />
        <PlainText name="contact.address.city" label="Town or city" autoComplete="address-level2" />
        <PlainText name="contact.address.region" label="Region" autoComplete="address-level1" optional />
        <PlainText name="contact.address.postcode" label="Postcode" autoComplete="postal-code" optional />
        <PlainSelect name="contact.address.country" label="Country" options={countryOptions} />
      </PlainForm>
      {role !== "registrant" && contact && (
        <PlainForm
          action={removeContact}
          hidden={hidden()}
          was={was}
          variant="danger"
          submit={`Remove this ${roleWords[role]}`}
        />
      )}
    </ChangePage>
  );
}
