import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { PlainSelect, PlainText } from "@/components/ui/form/plain-form";
import type { Offer } from "@/lib/channels/transfer-page/draft";
import { listNames } from "@/lib/channels/transfer-page/tell-registrant";
import { countries } from "@/lib/registry/contacts/countries";

const countryOptions = [
  { value: "", label: "Choose a country" },
  ...countries.map(({ name }) => ({ value: name, label: name })),
];

export function EmailField(): ReactNode {
  return (
    <PlainText
      name="email"
      label="Email address"
      hint="We will send a code here, so use one that you can read now."
      inputMode="email"
      autoComplete="email"
      autoCapitalize="none"
      spellCheck={false}
    />
  );
}

export function HolderFields({ offers }: { offers: Offer[] }): ReactNode {
  const withOneName = offers.filter(({ oneName }) => oneName);
  const hint = [
    "If the person above acts for one.",
    withOneName.length > 0 &&
      `The registry holds one name for ${listNames(withOneName)}, so this becomes its holder’s name.`,
    offers.some(({ holderHidden }) => holderHidden) && "Left blank, the same person keeps any that the registry has.",
  ];
  return (
    <Card title="The holder">
      <div className="grid gap-4">
        <PlainText
          name="name"
          label="Name"
          hint="The person or organisation that holds the domain. Another name here hands it to them."
          autoComplete="name"
        />
        <PlainText
          name="organisation"
          label="Organisation"
          optional
          hint={hint.filter(Boolean).join(" ")}
          autoComplete="organization"
        />
        <EmailField />
        <PlainText name="phone" label="Phone" type="tel" autoComplete="tel" />
        <PlainText name="address.line1" label="Street address" autoComplete="address-line1" />
        <PlainText name="address.line2" label="Suburb or second line" optional autoComplete="address-line2" />
        <div className="grid gap-4 sm:grid-cols-2">
          <PlainText name="address.city" label="Town or city" autoComplete="address-level2" />
          <PlainText name="address.postcode" label="Postcode" optional autoComplete="postal-code" />
        </div>
        <PlainText name="address.region" label="Region" optional autoComplete="address-level1" />
        <PlainSelect name="address.country" label="Country" options={countryOptions} autoComplete="country-name" />
      </div>
    </Card>
  );
}
