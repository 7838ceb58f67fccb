import type { ReactNode } from "react";
import { TextField } from "@/components/ui/form/fields";
import { verbatim } from "@/components/ui/input";

export const blankContact = {
  name: "",
  organisation: "",
  email: "",
  phone: "",
  fax: "",
  address: { line1: "", line2: "", city: "", region: "", postcode: "", country: "New Zealand" },
};

export type ContactValues = typeof blankContact;

export const CUSTOMER_ORGANISATION_HINT =
  "If the person named acts for one. Invoices are made out to it, and a registry that holds one name gets this one.";

interface Props {
  name?: string;
  fax?: boolean;
  /** They are for a registry that holds one name, with no organisation beside it. */
  oneName?: boolean;
  organisationHint?: string;
}

/** The fields of `contactFields`, under the path `name`, or at the top of the form without one. */
export function ContactFields({
  name,
  fax,
  oneName,
  organisationHint = "If the person named acts for one.",
}: Props): ReactNode {
  const at = (field: string): string => (name ? `${name}.${field}` : field);
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <TextField
        name={at("name")}
        label="Name"
        hint={`A person’s or an organisation’s full legal name.${oneName ? " This registry holds only one of the two." : ""}`}
        className={oneName ? "sm:col-span-2" : undefined}
      />
      {!oneName && <TextField name={at("organisation")} label="Organisation" optional hint={organisationHint} />}
      <TextField name={at("email")} label="Email" inputMode="email" {...verbatim} />
      <TextField name={at("phone")} label="Phone" type="tel" />
      <TextField name={at("address.line1")} label="Street address" />
      <TextField name={at("address.line2")} label="Suburb or second line" optional />
      <TextField name={at("address.city")} label="Town or city" />
      <TextField name={at("address.region")} label="Region" optional />
      <TextField name={at("address.postcode")} label="Postcode" optional />
      <TextField name={at("address.country")} label="Country" />
      {fax && <TextField name={at("fax")} label="Fax" type="tel" optional />}
    </div>
  );
}
