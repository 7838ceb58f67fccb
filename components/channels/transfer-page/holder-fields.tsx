import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import type { Offer } from "@/lib/channels/transfer-page/draft";
import { listNames } from "@/lib/channels/transfer-page/tell-registrant";
import { countries } from "@/lib/registry/contacts/countries";
import { Choose, type FormState, Text } from "./step";

const countryOptions = [
  { value: "", label: "Choose a country" },
  ...countries.map(({ name }) => ({ value: name, label: name })),
];

export function EmailField(form: FormState): ReactNode {
  return (
    <Text
      name="email"
      label="Email address"
      hint="We will send a code here, so use one that you can read now."
      inputMode="email"
      autoComplete="email"
      autoCapitalize="none"
      spellCheck={false}
      {...form}
    />
  );
}

export function HolderFields({ offers, ...form }: FormState & { offers: Offer[] }): ReactNode {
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
        <Text
          name="name"
          label="Name"
          hint="The person or organisation that holds the domain. Another name here hands it to them."
          autoComplete="name"
          {...form}
        />
        <Text
          name="organisation"
          label="Organisation"
          optional
          hint={hint.filter(Boolean).join(" ")}
          autoComplete="organization"
          {...form}
        />
        <EmailField {...form} />
        <Text name="phone" label="Phone" type="tel" autoComplete="tel" {...form} />
        <Text name="address.line1" label="Street address" autoComplete="address-line1" {...form} />
        <Text name="address.line2" label="Suburb or second line" optional autoComplete="address-line2" {...form} />
        <div className="grid gap-4 sm:grid-cols-2">
          <Text name="address.city" label="Town or city" autoComplete="address-level2" {...form} />
          <Text name="address.postcode" label="Postcode" optional autoComplete="postal-code" {...form} />
        </div>
        <Text name="address.region" label="Region" optional autoComplete="address-level1" {...form} />
        <Choose name="address.country" label="Country" options={countryOptions} autoComplete="country-name" {...form} />
      </div>
    </Card>
  );
}
