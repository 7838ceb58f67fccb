"use client";

import type { ReactNode } from "react";
import { CustomerPicker, customerValues } from "@/components/accounts/customers/customer-picker";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { changeCustomer } from "@/server/actions/portfolio/domains";

interface Props {
  name: string;
  unicodeName: string;
  customerId: string | undefined;
}

export function CustomerDialog({ name, unicodeName, customerId }: Props): ReactNode {
  return (
    <FormDialog
      title={`Customer of ${unicodeName}`}
      description="They are billed from now on. Past charges, and the registrant, stay as they are."
      trigger={
        <Button size="sm" aria-label="Change the customer">
          Change
        </Button>
      }
      label="Save the customer"
      submit="Save the customer"
      initial={customerValues()}
      was={{ customerId }}
      action={(values) => changeCustomer({ ...values, name })}
    >
      <CustomerPicker />
    </FormDialog>
  );
}
