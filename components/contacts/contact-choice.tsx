"use client";

import type { ReactNode } from "react";
import { SelectField } from "@/components/form/fields";
import { useField } from "@/components/form/form";
import type { ContactRole } from "@/lib/registry/model";
import { contactRoleNames } from "./contact-details";
import { blankContact, ContactFields, type ContactValues } from "./contact-fields";
import { HandlePicker } from "./handle-picker";

/** It holds every way of naming a contact at once, so that switching between them loses nothing. */
export interface ContactChoiceValues<Use = "customer" | "handle" | "details" | "default"> {
  use: Use;
  handleId: string;
  contact: ContactValues;
}

export function blankChoice<Use extends ContactChoiceValues["use"]>(use: Use): ContactChoiceValues<Use> {
  return { use, handleId: "", contact: blankContact };
}

const standIns = { registrant: undefined, admin: "Same as the registrant", technical: "Us, as the registrar" };

export function ContactChoice({
  name,
  role,
  customerId,
  detailsLabel = "Someone else…",
}: {
  name: string;
  role: ContactRole;
  customerId?: string;
  detailsLabel?: string;
}): ReactNode {
  const { use } = useField<ContactChoiceValues>(name).value;
  const [label, standIn] = [contactRoleNames[role], standIns[role]];
  const options = [
    ...(standIn ? [{ value: "default", label: standIn }] : []),
    { value: "customer", label: "The customer" },
    { value: "handle", label: "An existing handle…" },
    { value: "details", label: detailsLabel },
  ];
  return (
    <div className="space-y-2">
      <SelectField name={`${name}.use`} label={label} options={options} />
      {use === "handle" && (
        <HandlePicker name={`${name}.handleId`} label={`${label}’s handle`} customerId={customerId} />
      )}
      {use === "details" && (
        <div role="group" aria-label={`${label}’s details`} className="rounded-lg border bg-sunken p-4">
          <ContactFields name={`${name}.contact`} fax />
        </div>
      )}
    </div>
  );
}
