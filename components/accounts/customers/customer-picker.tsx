"use client";

import type { ReactNode } from "react";
import { ContactDetails } from "@/components/registry/contacts/contact-details";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { useField } from "@/components/ui/form/form";
import { useSearch } from "@/components/ui/form/use-search";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { holderName } from "@/lib/registry/contacts/holder";
import { NewCustomerDialog } from "./new-customer-dialog";

/** The two values that the picker keeps in its form. An action's schema reads the id and ignores the rest. */
export function customerValues(customer?: CustomerSummary): { customerId: string; customer?: CustomerSummary } {
  return { customerId: customer?.id ?? "", customer };
}

export function CustomerPicker({ hideLabel }: { hideLabel?: boolean }): ReactNode {
  const id = useField<string>("customerId");
  const chosen = useField<CustomerSummary | undefined>("customer");
  const { found, ...search } = useSearch<CustomerSummary>("/api/customers", {}, "No customer found.");
  function choose(customer: CustomerSummary): void {
    id.set(customer.id);
    chosen.set(customer);
  }
  return (
    <div data-field="customerId" className="space-y-3">
      <Field label="Customer" hideLabel={hideLabel} error={id.error}>
        {(control) => (
          <div className="grid grid-cols-1 gap-2 sm:grid-cols-[minmax(0,1fr)_auto]">
            <Combobox
              {...control}
              {...search}
              chosen={chosen.value && `${holderName(chosen.value)} (${chosen.value.reference})`}
              placeholder="Choose a customer"
              searchLabel="Search by name, email or reference"
              options={found.map((customer) => ({
                value: customer.id,
                label: holderName(customer),
                detail: `${customer.email} · ${customer.reference}`,
                customer,
              }))}
              onChoose={({ customer }) => choose(customer)}
            />
            <NewCustomerDialog onAdded={choose} />
          </div>
        )}
      </Field>
      {chosen.value && (
        <div className="rounded-lg border bg-sunken px-4 py-3">
          <ContactDetails contact={chosen.value} />
        </div>
      )}
    </div>
  );
}
