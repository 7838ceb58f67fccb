"use client";

import type { ReactNode } from "react";
import { SelectField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import type { ContactRole } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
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

function standInFor(role: ContactRole, { contacts }: ZonePolicy): string | undefined {
  if (role === "registrant") return undefined;
  return role === "technical" && contacts.technicalStandIn === "registrar"
    ? "Us, as the registrar"
    : "Same as the registrant";
}

export function ContactChoice({
  name,
  role,
  policy,
  anyZone,
  customerId,
  detailsLabel = "Someone else…",
}: {
  name: string;
  role: ContactRole;
  policy: ZonePolicy;
  /** It is for domains of any zone, so every registry’s handles are offered. */
  anyZone?: boolean;
  customerId?: string;
  detailsLabel?: string;
}): ReactNode {
  const { use } = useField<ContactChoiceValues>(name).value;
  const [label, standIn] = [contactRoleNames[role], standInFor(role, policy)];
  const options = [
    ...(standIn ? [{ value: "default", label: standIn }] : []),
    { value: "customer", label: "The customer" },
    { value: "handle", label: "An existing handle…" },
    { value: "details", label: detailsLabel },
  ];
  const { oneName } = policy.contacts;
  const hint =
    use === "customer" && oneName
      ? `The .${policy.zone} registry holds one name. It gets the customer’s organisation, if they have one.`
      : undefined;
  return (
    <div className="space-y-2">
      <SelectField name={`${name}.use`} label={label} hint={hint} options={options} />
      {use === "handle" && (
        <HandlePicker
          name={`${name}.handleId`}
          label={`${label}’s handle`}
          customerId={customerId}
          zone={anyZone ? undefined : policy.zone}
        />
      )}
      {use === "details" && (
        <div role="group" aria-label={`${label}’s details`} className="rounded-lg border bg-sunken p-4">
          <ContactFields name={`${name}.contact`} fax oneName={oneName && !anyZone} />
        </div>
      )}
    </div>
  );
}
