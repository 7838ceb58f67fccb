"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { blankContact, ContactFields, CUSTOMER_ORGANISATION_HINT } from "@/components/registry/contacts/contact-fields";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { addCustomer } from "@/server/actions/accounts/customers";

interface Props {
  onAdded: (customer: CustomerSummary) => void;
  primary?: boolean;
}

export function NewCustomerDialog({ onAdded, primary }: Props): ReactNode {
  const queries = useQueryClient();
  return (
    <FormDialog
      wide
      title="New customer"
      description="Who you bill, and usually who holds the domain."
      trigger={
        <Button variant={primary ? "primary" : "secondary"} icon={Plus}>
          New customer
        </Button>
      }
      initial={{ ...blankContact, reference: "" }}
      action={addCustomer}
      onDone={(customer) => {
        void queries.invalidateQueries({ queryKey: ["/api/customers"] });
        onAdded(customer);
      }}
      submit="Add customer"
    >
      <ContactFields organisationHint={CUSTOMER_ORGANISATION_HINT} />
      <TextField
        name="reference"
        label="Reference"
        optional
        hint="Your own number for them. Rehita makes one if this is blank."
      />
    </FormDialog>
  );
}
