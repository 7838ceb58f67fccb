"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { Seller, XeroSettings } from "@/lib/accounts/books/settings";
import { editSeller, editXero } from "@/server/actions/accounts/books-settings";

export function SellerDialog({ seller }: { seller: Seller }): ReactNode {
  return (
    <FormDialog
      wide
      title="Your details on invoices"
      description="Documents that have been issued keep the details that they had."
      trigger={<Button size="sm">Edit your details</Button>}
      initial={{ ...seller, dueDays: String(seller.dueDays) }}
      was={seller}
      action={editSeller}
      submit="Save"
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField name="name" label="Business name" />
        <TextField name="gstNumber" label="GST number" inputMode="numeric" />
        <TextField name="address" label="Address" />
        <TextField name="email" label="Email" optional inputMode="email" {...verbatim} />
      </div>
      <TextField
        name="payment"
        label="How to pay"
        optional
        hint="Printed at the foot of each invoice, such as your bank account."
      />
      <div className="grid gap-4 sm:grid-cols-3">
        <TextField name="dueDays" label="Days to pay" inputMode="numeric" />
        <TextField name="invoicePrefix" label="Invoice prefix" hint="Xero skips a number that it has." {...verbatim} />
        <TextField name="creditNotePrefix" label="Credit note prefix" {...verbatim} />
      </div>
    </FormDialog>
  );
}

export function XeroDialog({ xero }: { xero: XeroSettings }): ReactNode {
  return (
    <FormDialog
      wide
      title="Settings for Xero"
      description="Give each tax rate’s name exactly as your Xero shows it. Batches that have been made stay as they are."
      trigger={<Button size="sm">Edit Xero’s settings</Button>}
      initial={{ ...xero, billDueDays: String(xero.billDueDays) }}
      was={xero}
      action={editXero}
      submit="Save"
    >
      <div className="grid gap-4 sm:grid-cols-3">
        <TextField name="salesAccount" label="Sales account" />
        <TextField name="salesTax" label="Tax on sales" />
        <TextField name="zeroRatedSalesTax" label="Tax on zero-rated sales" />
      </div>
      <CheckboxField
        name="referenceInName"
        label="Add each customer’s reference to their name"
        hint="Xero knows a contact by name alone, so this keeps two of the same name apart."
      />
      <div className="grid gap-4 border-t pt-4 sm:grid-cols-2">
        <TextField name="supplier" label="The .nz registry’s name" />
        <TextField name="billDueDays" label="Days to pay the registry" inputMode="numeric" />
        <TextField name="billsAccount" label="Bills account" />
        <TextField name="billsTax" label="Tax on bills" />
      </div>
      <CheckboxField
        name="billsHaveGst"
        label="The registry charges us GST"
        hint="If it does not, change the tax on bills to suit."
      />
    </FormDialog>
  );
}
