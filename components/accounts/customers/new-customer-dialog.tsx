"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { blankContact, ContactFields, CUSTOMER_ORGANISATION_HINT } from "@/components/registry/contacts/contact-fields";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { addCustomer } from "@/server/actions/accounts/customers";

type OnAdded = (customer: CustomerSummary) => void;

export function NewCustomerDialog({ onAdded, primary }: { onAdded: OnAdded; primary?: boolean }): ReactNode {
  const [open, setOpen] = useState(false);
  const queries = useQueryClient();
  return (
    <Dialog
      wide
      title="New customer"
      description="Who you bill, and usually who holds the domain."
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button variant={primary ? "primary" : "secondary"} icon={Plus}>
          New customer
        </Button>
      }
    >
      <NewCustomerForm
        onAdded={(customer) => {
          setOpen(false);
          void queries.invalidateQueries({ queryKey: ["/api/customers"] });
          onAdded(customer);
        }}
      />
    </Dialog>
  );
}

function NewCustomerForm({ onAdded }: { onAdded: OnAdded }): ReactNode {
  const form = useActionForm({ initial: { ...blankContact, reference: "" }, action: addCustomer, onDone: onAdded });
  return (
    <Form form={form} label="New customer">
      <ContactFields organisationHint={CUSTOMER_ORGANISATION_HINT} />
      <TextField
        name="reference"
        label="Reference"
        optional
        hint="Your own number for them. Rehita makes one if this is blank."
      />
      <FormError />
      <DialogButtons>
        <SubmitButton>Add customer</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
