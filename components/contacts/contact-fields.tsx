import type { ReactNode } from "react";
import { TextField } from "@/components/form/fields";
import { verbatim } from "@/components/ui/input";

export const blankContact = {
  name: "",
  email: "",
  phone: "",
  fax: "",
  address: { line1: "", line2: "", city: "", region: "", postcode: "", country: "New Zealand" },
};

export type ContactValues = typeof blankContact;

/** The fields of `contactFields`, under the path `name`, or at the top of the form without one. */
export function ContactFields({ name, fax }: { name?: string; fax?: boolean }): ReactNode {
  const at = (field: string): string => (name ? `${name}.${field}` : field);
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <TextField
        name={at("name")}
        label="Name"
        hint="A person’s or an organisation’s full legal name."
        className="sm:col-span-2"
      />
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
